import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.Properties;
import org.codehaus.plexus.classworlds.ClassWorld;
import org.codehaus.plexus.classworlds.launcher.Launcher;

/**
 * WarmMaven LOG ARGUMENT...: runs Maven in this JVM once for each line of input, and answers with
 * the exit code. Maven's output is appended to LOG.
 */
public class WarmMaven {
  public static void main(String[] args) throws Exception {
    var questions = new BufferedReader(new InputStreamReader(System.in));
    PrintStream answers = System.out;
    // Maven's logger keeps the first stream that it sees, so all runs share one.
    var log = new PrintStream(new FileOutputStream(args[0], true), true, "UTF-8");
    System.setOut(log);
    System.setErr(log);

    // Maven's classes are loaded as `mvn` loads them, which the extensions in .mvn need.
    var launcher = new Launcher();
    launcher.configure(new FileInputStream(System.getProperty("maven.home") + "/bin/m2.conf"));
    Class<?> mavenCli = launcher.getMainRealm().loadClass("org.apache.maven.cli.MavenCli");
    var doMain = mavenCli.getMethod("doMain", String[].class, String.class, PrintStream.class, PrintStream.class);
    String[] words = Arrays.copyOfRange(args, 1, args.length);
    var properties = (Properties) System.getProperties().clone();
    while (questions.readLine() != null) {
      // Extensions such as os-maven-plugin set system properties, which would change the next run.
      System.setProperties((Properties) properties.clone());
      Thread.currentThread().setContextClassLoader(launcher.getMainRealm());
      Object maven = mavenCli.getConstructor(ClassWorld.class).newInstance(launcher.getWorld());
      answers.println(doMain.invoke(maven, words, System.getProperty("user.dir"), null, null));
    }
    System.exit(0);
  }
}
