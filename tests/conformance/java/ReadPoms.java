import com.google.gson.Gson;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import org.apache.maven.model.io.DefaultModelReader;
import org.apache.maven.model.io.ModelReader;
import org.apache.maven.model.io.xpp3.MavenXpp3Writer;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.codehaus.plexus.util.xml.Xpp3DomBuilder;

/**
 * For each POM named, prints all that Maven reads in it, as `valuesOf` in parse_suite.ts does, or
 * null if Maven refuses it.
 */
public class ReadPoms {
  public static void main(String[] args) throws Exception {
    for (String path : Files.readAllLines(Path.of(args[0]))) {
      List<String> values = new ArrayList<>();
      try {
        var model = new DefaultModelReader().read(Path.of(path).toFile(), Map.of(ModelReader.IS_STRICT, false));
        var xml = new StringWriter();
        // Maven's writer knows every field of the model, and leaves out those at their defaults.
        new MavenXpp3Writer().write(xml, model);
        list(Xpp3DomBuilder.build(new StringReader(xml.toString())), "", values);
      } catch (java.io.IOException refused) {
        values = null;
      }
      System.out.println(new Gson().toJson(values));
    }
  }

  static void list(Xpp3Dom node, String path, List<String> values) {
    for (String name : node.getAttributeNames()) {
      if (!path.isEmpty() || name.startsWith("child.")) values.add(path + "/@" + name + "=" + node.getAttribute(name));
    }
    if (node.getChildCount() == 0) values.add(path + "=" + Objects.toString(node.getValue(), ""));
    Map<String, Integer> counts = new HashMap<>();
    for (Xpp3Dom child : node.getChildren()) {
      list(child, path + "/" + child.getName() + "[" + counts.merge(child.getName(), 1, Integer::sum) + "]", values);
    }
  }
}
