import * as x from "../support/poms.ts";

const STARTERS = ["web", "data-jpa", "security", "actuator", "webflux", "data-redis"];

/** A Spring Boot application with one class and 100 jars, in which each check finds something. */
export const BOOT_PROJECT = {
  "pom.xml": x.project(
    "com.acme:boot:1",
    x.parent("org.springframework.boot:spring-boot-starter-parent:2.7.18", "<relativePath/>"),
    x.dependencies(
      ...STARTERS.map((name) => `org.springframework.boot:spring-boot-starter-${name}:`),
      "com.h2database:h2:",
      "commons-logging:commons-logging:1.2",
    ),
  ),
  "src/main/java/com/acme/App.java": `package com.acme;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
public class App {
  public static void main(String[] args) {
    System.out.println(args[0].strip().toUpperCase());
    SpringApplication.run(App.class, args);
  }
}
`,
};
