import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;

/** Prints a line for each public type and member in some source files: its type, its name and its signature. */
final class Declarations {
    public static void main(String[] files) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        var sources = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8).getJavaFileObjects(files);
        for (CompilationUnitTree unit : ((JavacTask) compiler.getTask(null, null, null, null, null, sources)).parse()) {
            unit.getTypeDecls().forEach(type -> print(unit.getPackageName().toString(), Tree.Kind.PACKAGE, type));
        }
    }

    private static void print(String owner, Tree.Kind kind, Tree tree) {
        if (tree instanceof ClassTree type && isPublic(kind, type.getModifiers())) {
            String name = owner + "." + type.getSimpleName();
            System.out.println(name + "\t" + type.getSimpleName() + "\t");
            type.getMembers().forEach(member -> print(name, type.getKind(), member));
        } else if (tree instanceof MethodTree method && isPublic(kind, method.getModifiers())) {
            String parameters = method.getParameters().stream()
                    .map(parameter -> parameter.getType().toString())
                    .collect(Collectors.joining(", ", "(", ") "));
            System.out.println(owner + "\t" + method.getName() + "\t" + parameters + method.getReturnType());
        } else if (tree instanceof VariableTree field) {
            if (kind == Tree.Kind.RECORD && !field.getModifiers().getFlags().contains(Modifier.STATIC)) {
                System.out.println(owner + "\t" + field.getName() + "\t() " + field.getType());
            } else if (isPublic(kind, field.getModifiers())) {
                System.out.println(owner + "\t" + field.getName() + "\t" + field.getType());
            }
        }
    }

    private static boolean isPublic(Tree.Kind owner, ModifiersTree modifiers) {
        return owner == Tree.Kind.INTERFACE
                ? !modifiers.getFlags().contains(Modifier.PRIVATE)
                : modifiers.getFlags().contains(Modifier.PUBLIC);
    }
}
