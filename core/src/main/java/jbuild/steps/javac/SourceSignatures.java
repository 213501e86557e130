package jbuild.steps.javac;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.source.tree.AnnotatedTypeTree;
import com.sun.source.tree.ArrayTypeTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ImportTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import jbuild.errors.Failure;
import jbuild.jvm.JavaSource;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * What other sources can see of a source: its text without the bodies of its methods. It is taken
 * from the text and not from the classes, which lack things that count, such as the names of
 * parameters and how a constant was worked out.
 *
 * @param hash differs if a signature or a constant may differ
 * @param classes the simple names of its top-level classes
 * @param exposed the words through which a user of its classes may come to depend on others
 */
record SourceSignatures(long hash, Set<String> classes, Set<String> exposed) {
  /** Initialisers that cannot be constants. */
  private static final Set<Tree.Kind> COMPUTED =
      Set.of(
          Tree.Kind.METHOD_INVOCATION,
          Tree.Kind.NEW_CLASS,
          Tree.Kind.NEW_ARRAY,
          Tree.Kind.LAMBDA_EXPRESSION);

  /**
   * Parses sources, and returns their signatures in the same order.
   *
   * @throws Failure if one has a syntax error
   */
  static List<SourceSignatures> of(List<JavaSource> sources) throws IOException {
    JavaCompiler javac = Compilation.compiler();
    DiagnosticCollector<JavaFileObject> problems = new DiagnosticCollector<>();
    List<SourceSignatures> parsed = new ArrayList<>();
    try (JavaFileManager files = javac.getStandardFileManager(problems, Locale.ROOT, UTF_8)) {
      JavacTask task =
          (JavacTask)
              javac.getTask(
                  Writer.nullWriter(), files, problems, List.of("-proc:none"), null, sources);
      SourcePositions positions = Trees.instance(task).getSourcePositions();
      Iterable<? extends CompilationUnitTree> units = task.parse();
      if (problems.getDiagnostics().stream()
          .anyMatch(problem -> problem.getKind() == Diagnostic.Kind.ERROR)) {
        throw new Failure("it does not compile");
      }
      for (CompilationUnitTree unit : units) {
        parsed.add(new Cutter(unit, positions, sources.get(parsed.size()).text()).signatures());
      }
    } catch (IllegalStateException e) {
      throw new Failure("javac failed: " + e.getMessage());
    }
    return parsed;
  }

  /** Cuts out of a text what is sure not to count, so that all else does. */
  private static final class Cutter {
    private final CompilationUnitTree unit;
    private final SourcePositions positions;
    private final String text;
    private final BitSet bodies = new BitSet();
    private final BitSet privateMembers = new BitSet();

    Cutter(CompilationUnitTree unit, SourcePositions positions, String text) {
      this.unit = unit;
      this.positions = positions;
      this.text = text;
    }

    SourceSignatures signatures() {
      Set<String> classes = new HashSet<>();
      for (Tree declaration : unit.getTypeDecls()) {
        if (declaration instanceof ClassTree type) {
          classes.add(type.getSimpleName().toString());
          cutMembers(type);
        }
      }
      unit.getImports().forEach(line -> mark(line, bodies));
      List<String> tokens = JavaTokens.of(without(bodies));
      tokens.addAll(importsFor(new HashSet<>(tokens)));
      privateMembers.or(bodies);
      Set<String> exposed = JavaTokens.words(without(privateMembers));
      exposed.addAll(importsFor(exposed));
      return new SourceSignatures(new Hash().add(tokens).value(), classes, exposed);
    }

    /** The tokens of the imports that can give one of some words its meaning. */
    private List<String> importsFor(Set<String> words) {
      List<String> tokens = new ArrayList<>();
      for (ImportTree line : unit.getImports()) {
        List<String> parts = JavaTokens.of(text.substring(start(line), end(line)));
        String last = parts.get(parts.size() - 2);
        if (last.equals("*") || words.contains(last) || parts.get(1).equals("module")) {
          tokens.addAll(parts);
        }
      }
      return tokens;
    }

    private void cutMembers(ClassTree type) {
      for (Tree member : type.getMembers()) {
        if (member instanceof ClassTree nested) {
          cutMembers(nested);
        } else if (member instanceof BlockTree) {
          mark(member, bodies);
        } else if (member instanceof MethodTree method) {
          mark(method.getBody(), bodies);
          if (method.getModifiers().getFlags().contains(Modifier.PRIVATE)) {
            mark(method, privateMembers);
          }
        } else if (member instanceof VariableTree field) {
          cutField(field, type.getKind());
        }
      }
    }

    private void cutField(VariableTree field, Tree.Kind owner) {
      Tree value = field.getInitializer();
      boolean computed = value != null && COMPUTED.contains(value.getKind());
      if (owner == Tree.Kind.ENUM && value instanceof NewClassTree constant) {
        // Whether a constant has a body decides whether the enum is final.
        Stream.ofNullable(constant.getClassBody()).forEach(this::cutMembers);
      } else if (computed) {
        mark(value, bodies);
      }
      // A record's components look like private fields, and a private constant can feed others.
      if (field.getModifiers().getFlags().contains(Modifier.PRIVATE)
          && owner != Tree.Kind.RECORD
          && (value == null || computed)) {
        // In "int a = 1, b[]", the text of the second type runs from "int" to the brackets.
        Tree type = field.getType();
        while (type instanceof ArrayTypeTree || type instanceof AnnotatedTypeTree) {
          type =
              type instanceof ArrayTypeTree array
                  ? array.getType()
                  : ((AnnotatedTypeTree) type).getUnderlyingType();
        }
        mark(type, privateMembers);
      }
    }

    private void mark(@Nullable Tree tree, BitSet characters) {
      if (tree != null && start(tree) >= 0 && start(tree) < end(tree)) {
        characters.set(start(tree), end(tree));
      }
    }

    private int start(Tree tree) {
      return (int) positions.getStartPosition(unit, tree);
    }

    private int end(Tree tree) {
      return (int) positions.getEndPosition(unit, tree);
    }

    private String without(BitSet characters) {
      StringBuilder rest = new StringBuilder();
      int from = 0;
      for (int cut = characters.nextSetBit(0); cut >= 0; cut = characters.nextSetBit(from)) {
        rest.append(text, from, cut).append(' ');
        from = characters.nextClearBit(cut);
      }
      return rest.append(text, from, text.length()).toString();
    }
  }
}
