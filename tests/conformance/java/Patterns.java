import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * Reads rows of a pattern and some texts, URL-encoded. Prints for each row "invalid", or a letter
 * for each text: m if it matches, f if a part of it does, - if none does, ? if Java throws.
 */
public class Patterns {
  public static void main(String[] args) throws Exception {
    StringBuilder out = new StringBuilder();
    for (String line : Files.readAllLines(Path.of(args[0]))) {
      String[] row = Arrays.stream(line.split("\t", -1))
          .map(word -> URLDecoder.decode(word, StandardCharsets.UTF_8)).toArray(String[]::new);
      try {
        Pattern pattern = Pattern.compile(row[0]);
        for (int i = 1; i < row.length; i++) out.append(answer(pattern, row[i]));
      } catch (PatternSyntaxException e) {
        out.append("invalid");
      }
      out.append('\n');
    }
    System.out.print(out);
  }

  static char answer(Pattern pattern, String text) {
    try {
      boolean found = pattern.matcher(text).find();
      if (pattern.matcher(text).matches()) return found ? 'm' : '?';
      return found ? 'f' : '-';
    } catch (RuntimeException | StackOverflowError e) {
      return '?';
    }
  }
}
