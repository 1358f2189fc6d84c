import java.io.BufferedReader;
import java.io.FileOutputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.Arrays;
import org.apache.maven.cli.MavenCli;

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
    String[] words = Arrays.copyOfRange(args, 1, args.length);
    while (questions.readLine() != null) {
      answers.println(new MavenCli().doMain(words, System.getProperty("user.dir"), null, null));
    }
    System.exit(0);
  }
}
