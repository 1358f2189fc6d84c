import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import java.util.zip.CRC32;
import org.objectweb.asm.*;
import org.objectweb.asm.tree.*;

/**
 * Prints, for each jar or JDK that is named in a file, a line for each class: its name and a checksum of
 * what ASM reads in it. `outlineOf` in classes_suite.ts makes the same text from our reader.
 */
public class ReadClasses {
  public static void main(String[] args) throws Exception {
    StringBuilder out = new StringBuilder();
    for (String name : Files.readAllLines(Path.of(args[0]))) {
      out.append("# ").append(name).append('\n');
      boolean isJdk = Files.isDirectory(Path.of(name));
      try (FileSystem files = isJdk
          ? FileSystems.newFileSystem(URI.create("jrt:/"), Map.of("java.home", name))
          : FileSystems.newFileSystem(Path.of(name));
          var paths = Files.walk(files.getPath(isJdk ? "/modules" : "/"))) {
        for (Path path : paths.filter(one -> one.toString().endsWith(".class")).toList()) {
          out.append(isJdk ? path.subpath(2, path.getNameCount()) : path.toString().substring(1));
          out.append(' ').append(checksumOf(path)).append('\n');
        }
      } catch (java.io.IOException refused) {
        out.append("refused\n");
      }
    }
    System.out.write(out.toString().getBytes(StandardCharsets.UTF_8));
    System.out.flush();
  }

  static String checksumOf(Path path) {
    try {
      ClassNode type = new ClassNode();
      new ClassReader(Files.readAllBytes(path)).accept(type, ClassReader.SKIP_FRAMES);
      CRC32 checksum = new CRC32();
      checksum.update(outlineOf(type).getBytes(StandardCharsets.UTF_16LE));
      return Long.toString(checksum.getValue());
    } catch (Exception refused) {
      return "refused";
    }
  }

  static String outlineOf(ClassNode type) {
    List<Object> words = new ArrayList<>(List.of(type.version & 0xFFFF, flags(type.access), type.name));
    if (type.superName != null) words.add(type.superName);
    words.addAll(type.interfaces);
    annotations(words, type.visibleAnnotations, type.invisibleAnnotations);
    for (FieldNode field : type.fields) {
      words.addAll(List.of(flags(field.access), field.name, field.desc));
      annotations(words, field.visibleAnnotations, field.invisibleAnnotations);
    }
    for (MethodNode method : type.methods) {
      words.addAll(List.of(flags(method.access), method.name, method.desc));
      annotations(words, method.visibleAnnotations, method.invisibleAnnotations);
      for (TryCatchBlockNode block : method.tryCatchBlocks) words.add(block.type == null ? "finally" : block.type);
      for (AbstractInsnNode one : method.instructions) {
        int op = one.getOpcode();
        dynamicConstants.clear();
        if (one instanceof FieldInsnNode use) words.addAll(List.of(op, use.owner, use.name, use.desc));
        if (one instanceof MethodInsnNode use) words.addAll(List.of(op, use.owner, use.name, use.desc));
        if (one instanceof TypeInsnNode use) words.addAll(List.of(op, use.desc));
        if (one instanceof MultiANewArrayInsnNode use) words.addAll(List.of(op, use.desc));
        if (one instanceof LdcInsnNode load) constant(words, load.cst);
        if (one instanceof InvokeDynamicInsnNode site) {
          constant(words, site.bsm);
          words.add(site.desc);
          for (Object argument : site.bsmArgs) constant(words, argument);
        }
      }
    }
    StringJoiner text = new StringJoiner(" ");
    for (Object word : words) text.add(word.toString());
    return text.toString();
  }

  /** Those that one instruction has named so far. Each is listed once. */
  static final Set<ConstantDynamic> dynamicConstants = new HashSet<>();

  /** The instruction that each kind of method handle stands for. */
  static final int[] HANDLE_OPS = {0, 180, 178, 181, 179, 182, 184, 183, 183, 185};

  static void constant(List<Object> words, Object value) {
    if (value instanceof Handle handle) {
      words.addAll(List.of(HANDLE_OPS[handle.getTag()], handle.getOwner(), handle.getName(), handle.getDesc()));
    } else if (value instanceof Type type) {
      if (type.getSort() == Type.METHOD) words.add(type.getDescriptor());
      else words.addAll(List.of(Opcodes.LDC, type.getInternalName()));
    } else if (value instanceof ConstantDynamic dynamic && dynamicConstants.add(dynamic)) {
      constant(words, dynamic.getBootstrapMethod());
      words.add(dynamic.getDescriptor());
      for (int i = 0; i < dynamic.getBootstrapMethodArgumentCount(); i++) constant(words, dynamic.getBootstrapMethodArgument(i));
    }
  }

  /** ASM adds flags of its own above these, and sets `synthetic` from an attribute too. */
  static int flags(int access) {
    return access & 0xFFFF & ~Opcodes.ACC_SYNTHETIC;
  }

  static void annotations(List<Object> words, List<AnnotationNode> visible, List<AnnotationNode> invisible) {
    for (List<AnnotationNode> list : Arrays.asList(visible, invisible)) {
      if (list != null) for (AnnotationNode one : list) words.add(Type.getType(one.desc).getInternalName());
    }
  }
}
