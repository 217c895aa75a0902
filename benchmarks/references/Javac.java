// Reads paths, one per line, and prints those that javac's parser rejects, with its complaint.
// Usage: java benchmarks/references/Javac.java < paths

import com.sun.source.util.JavacTask;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

class Javac {
    public static void main(String[] arguments) throws IOException {
        var compiler = ToolProvider.getSystemJavaCompiler();
        var files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8);
        var version = String.valueOf(Runtime.version().feature());
        var options = List.of("-proc:none", "--enable-preview", "-source", version);
        var paths = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String path; (path = paths.readLine()) != null; ) {
            var found = new DiagnosticCollector<JavaFileObject>();
            var source = files.getJavaFileObjects(path);
            ((JavacTask) compiler.getTask(null, files, found, options, null, source)).parse();
            for (var each : found.getDiagnostics()) {
                if (each.getKind() == Diagnostic.Kind.ERROR) {
                    var message = each.getMessage(null).replaceAll("\\s+", " ");
                    System.out.println(path + "\tline " + each.getLineNumber() + ": " + message);
                    break;
                }
            }
        }
    }
}
