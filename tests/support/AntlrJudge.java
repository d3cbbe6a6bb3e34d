import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import org.antlr.v4.Tool;
import org.antlr.v4.tool.ANTLRMessage;
import org.antlr.v4.tool.ANTLRToolListener;
import org.antlr.v4.tool.Grammar;

/**
 * Runs the ANTLR tool once for each line of input, which holds a command line with tabs between its words. Prints a
 * line for each message, and an empty line after each run.
 */
public class AntlrJudge implements ANTLRToolListener {
    private static final int INTERNAL_ERROR = 20;
    private static final PrintStream OUT = new PrintStream(System.out, false, StandardCharsets.UTF_8);

    public static void main(String[] arguments) throws IOException {
        System.setOut(System.err);
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line; (line = input.readLine()) != null; ) {
            Tool tool = new Tool(line.split("\t")) {
                /** A later grammar may need a vocabulary; nobody reads the generated code. */
                @Override
                public Writer getOutputFileWriter(Grammar grammar, String name) throws IOException {
                    return name.endsWith(".tokens") ? super.getOutputFileWriter(grammar, name) : Writer.nullWriter();
                }
            };
            tool.addListener(new AntlrJudge());
            try {
                tool.processGrammarsOnCommandLine();
            } catch (RuntimeException | StackOverflowError crash) {
                print("error", INTERNAL_ERROR, "", 0, 0, crash.toString());
            }
            OUT.println();
            OUT.flush();
        }
    }

    @Override
    public void info(String text) {}

    @Override
    public void error(ANTLRMessage message) {
        print("error", message);
    }

    @Override
    public void warning(ANTLRMessage message) {
        print("warning", message);
    }

    private static void print(String severity, ANTLRMessage message) {
        String text = message.getMessageTemplate(false).render();
        print(severity, message.getErrorType().code, message.fileName, message.line, message.charPosition, text);
    }

    private static void print(String severity, int code, String file, int line, int column, String text) {
        OUT.printf("%s\t%d\t%s\t%d\t%d\t%s\n", severity, code, file, line, column, text.replaceAll("\\s+", " "));
    }
}
