package jbuild.steps.javac;

import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.WildcardType;
import org.jspecify.annotations.Nullable;

/**
 * Finds the sources whose classes depend on what else is compiled with them. Where javac 17 infers
 * a type such as {@code A & B}, it orders interfaces of the same depth by when it first met their
 * names, and the first becomes the type in the bytecode.
 */
final class IntersectionTypes implements TaskListener {
  /** What decides the order of such interfaces in a whole compilation. */
  enum Order {
    /** The order of the module's declarations, which the compiler enters before all else. */
    BY_DECLARATION,
    /** Which of them is used first, so that an edit of any source can change it. */
    BY_FIRST_USE
  }

  /** The compiler knows the first three from its start, and the others come with those. */
  private static final Set<String> PREDEFINED =
      Set.of(
          "java.io.Serializable",
          "java.lang.Cloneable",
          "java.lang.Comparable",
          "java.lang.constant.Constable",
          "java.lang.constant.ConstantDesc");

  private final JavacTask task;
  private final Map<String, Order> found;

  /** The top-level classes of the sources. */
  private final Set<Element> ownClasses = new HashSet<>();

  /** Adds to {@code found}, by the names of the sources. */
  IntersectionTypes(JavacTask task, Map<String, Order> found) {
    this.task = task;
    this.found = found;
  }

  @Override
  public void finished(TaskEvent event) {
    Trees trees = Trees.instance(task);
    if (event.getKind() == TaskEvent.Kind.ENTER) {
      TreePath unit = new TreePath(event.getCompilationUnit());
      for (Tree type : event.getCompilationUnit().getTypeDecls()) {
        Stream.ofNullable(trees.getElement(new TreePath(unit, type))).forEach(ownClasses::add);
      }
    }
    if (event.getKind() != TaskEvent.Kind.ANALYZE || event.getTypeElement() == null) {
      return;
    }
    Tree type = trees.getTree(event.getTypeElement());
    if (type == null) {
      return;
    }
    String source = event.getSourceFile().getName();
    Set<TypeMirror> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    TreePath unit = new TreePath(event.getCompilationUnit());
    new TreeScanner<@Nullable Void, @Nullable Void>() {
      @Override
      public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
        if (tree != null) {
          // Only the last tree of the path counts.
          search(trees.getTypeMirror(new TreePath(unit, tree)), source, seen);
        }
        return super.scan(tree, null);
      }
    }.scan(type, null);
  }

  private void search(@Nullable TypeMirror type, String source, Set<TypeMirror> seen) {
    if (type == null || !seen.add(type)) {
      return;
    }
    List<@Nullable TypeMirror> parts = new ArrayList<>();
    if (type instanceof IntersectionType intersection) {
      note(intersection, source);
      parts.addAll(intersection.getBounds());
    } else if (type instanceof DeclaredType declared) {
      parts.addAll(declared.getTypeArguments());
    } else if (type instanceof ExecutableType method) {
      parts.addAll(method.getParameterTypes());
      parts.add(method.getReturnType());
    } else if (type instanceof ArrayType array) {
      parts.add(array.getComponentType());
    } else if (type instanceof WildcardType wildcard) {
      Collections.addAll(parts, wildcard.getExtendsBound(), wildcard.getSuperBound());
    } else if (type instanceof TypeVariable variable
        && !SourceVersion.isIdentifier(variable.asElement().getSimpleName())) {
      // It is a captured wildcard. The bounds of a declared variable stay as they are written.
      Collections.addAll(parts, variable.getUpperBound(), variable.getLowerBound());
    }
    for (TypeMirror part : parts) {
      search(part, source, seen);
    }
  }

  private void note(IntersectionType type, String source) {
    Map<Integer, List<TypeElement>> byDepth = new HashMap<>();
    for (TypeMirror bound : type.getBounds()) {
      if (bound instanceof DeclaredType declared
          && declared.asElement() instanceof TypeElement element
          && element.getKind().isInterface()
          && !PREDEFINED.contains(element.getQualifiedName().toString())) {
        byDepth.computeIfAbsent(depth(element), depth -> new ArrayList<>()).add(element);
      }
    }
    for (List<TypeElement> peers : byDepth.values()) {
      if (peers.stream().filter(peer -> !isEnteredFirst(peer)).count() > 1) {
        found.put(source, Order.BY_FIRST_USE);
      } else if (peers.size() > 1) {
        found.putIfAbsent(source, Order.BY_DECLARATION);
      }
    }
  }

  /** A name without a package is met as soon as the parser reads it anywhere. */
  private boolean isEnteredFirst(TypeElement type) {
    return ownClasses.contains(outermost(type))
        && !type.getQualifiedName().equals(type.getSimpleName());
  }

  private static Element outermost(Element type) {
    return type.getEnclosingElement() instanceof TypeElement outer ? outermost(outer) : type;
  }

  private static int depth(TypeElement type) {
    int deepest = 0;
    for (TypeMirror parent : type.getInterfaces()) {
      if (parent instanceof DeclaredType declared
          && declared.asElement() instanceof TypeElement element) {
        deepest = Math.max(deepest, depth(element));
      }
    }
    return deepest + 1;
  }
}
