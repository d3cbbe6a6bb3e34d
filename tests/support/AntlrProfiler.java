import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.*;
import org.antlr.v4.tool.*;
import org.antlr.v4.tool.ast.GrammarRootAST;

/**
 * Runs inputs under ANTLR's profiler, with exact detection of ambiguities. A line of standard input has, between tabs:
 * a lexer grammar or nothing, a grammar, its start rule, and the files of the inputs. A line of output has, for one
 * input, the verdict and then a field for each decision that was used. An empty line follows the last input.
 */
public class AntlrProfiler {
    public static void main(String[] arguments) throws Exception {
        Thread deep = new Thread(null, AntlrProfiler::serve, "deep", 1 << 24);
        deep.start();
        deep.join();
    }

    static void serve() {
        PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).lines().forEach(line -> {
            String[] words = line.split("\t");
            Trial trial = built(words[0], words[1]);
            for (int at = 3; at < words.length; at++) {
                out.println(trial == null ? "refused" : trial.run(words[2], Path.of(words[at])));
            }
            out.println();
        });
    }

    static Trial built(String lexerPath, String path) {
        Tool tool = new Tool(new String[] {"-encoding", "UTF-8"});
        tool.addListener(new ANTLRToolListener() {
            public void info(String message) {}
            public void error(ANTLRMessage message) {}
            public void warning(ANTLRMessage message) {}
        });
        try {
            Grammar vocabulary = lexerPath.isEmpty() ? null : tool.loadGrammar(lexerPath);
            GrammarRootAST ast = tool.parseGrammar(path);
            Grammar grammar = new Grammar(tool, ast) {
                @Override public void importTokensFromTokensFile() {
                    if (vocabulary != null) importVocab(vocabulary);
                }
            };
            GrammarTransformPipeline.setGrammarPtr(grammar, ast);
            grammar.fileName = path;
            tool.process(grammar, false);
            return tool.getNumErrors() > 0 ? null : new Trial(vocabulary == null ? grammar : vocabulary, grammar);
        } catch (RuntimeException | StackOverflowError crash) {
            return null;
        }
    }

    static class Trial extends BaseErrorListener {
        final LexerInterpreter lexer;
        final ParserInterpreter parser;
        long workLeft;

        Trial(Grammar lexical, Grammar grammar) {
            LexerInterpreter model = lexical.createLexerInterpreter(CharStreams.fromString(""));
            lexer = new LexerInterpreter("", model.getVocabulary(), List.of(model.getRuleNames()),
                    Arrays.asList(model.getChannelNames()), List.of(model.getModeNames()), model.getATN(), null) {
                @Override public void skip() { work(); super.skip(); }
                @Override public void more() { work(); super.more(); }
                @Override public Token emit() { work(); return super.emit(); }
            };
            ParserInterpreter plain = grammar.createParserInterpreter(null);
            List<String> rules = List.of(plain.getRuleNames());
            parser = new ParserInterpreter("", plain.getVocabulary(), rules, plain.getATN(), null) {
                // The interpreter fails on EOF in a set such as (NL | EOF). A generated parser takes it.
                @Override public Token matchWildcard() {
                    boolean takesEnd = getATNState().transition(0).matches(Token.EOF, 1, 65535);
                    return takesEnd && _input.LA(1) == Token.EOF ? match(Token.EOF) : super.matchWildcard();
                }
                @Override public Token consume() { work(); return super.consume(); }
            };
            for (Recognizer<?, ?> recognizer : List.of(lexer, parser)) {
                recognizer.removeErrorListeners();
                recognizer.addErrorListener(this);
            }
        }

        void work() {
            if (workLeft-- < 0) throw new IllegalStateException("it does not end");
        }

        @Override
        public void syntaxError(Recognizer<?, ?> by, Object at, int line, int column, String text, RecognitionException e) {
            throw new FirstError();
        }

        static class FirstError extends RuntimeException {}

        String run(String start, Path input) {
            // This is what setProfile(true) installs, but for a bound on its work and for one stale cache.
            ProfilingATNSimulator profiler = new ProfilingATNSimulator(parser) {
                @Override protected ATNConfig ruleTransition(ATNConfig config, RuleTransition call) {
                    work();
                    return super.ruleTransition(config, call);
                }
                // Unions of stacks that SLL has cached are wrong for LL.
                @Override protected ATNConfigSet computeStartState(ATNState state, RuleContext stack, boolean isLl) {
                    if (System.getenv("ANTLR_KEEPS_CACHE") == null) mergeCache = null;
                    return super.computeStartState(state, stack, isLl);
                }
            };
            profiler.setPredictionMode(PredictionMode.LL_EXACT_AMBIG_DETECTION);
            parser.setInterpreter(profiler);
            try {
                CharStream text = CharStreams.fromString(Files.readString(input));
                workLeft = Math.min(50L * text.size() * text.size() + 2000, 20_000_000);
                lexer.setInputStream(text);
                CommonTokenStream stream = new CommonTokenStream(lexer);
                stream.fill();
                parser.setTokenStream(stream);
                parser.parse(parser.getRuleIndex(start));
            } catch (FirstError first) {
                return "rejected";
            } catch (IOException | RuntimeException | StackOverflowError crash) {
                return "unparsed";
            }
            StringJoiner fields = new StringJoiner("\t").add("accepted");
            for (DecisionInfo it : profiler.getDecisionInfo()) {
                if (it.invocations == 0) continue;
                String rule = parser.getRuleNames()[parser.getATN().getDecisionState(it.decision).ruleIndex];
                StringJoiner words = new StringJoiner(" ").add(rule);
                for (long count : new long[] {
                    it.decision, it.invocations, it.SLL_TotalLook, it.SLL_MaxLook, it.LL_TotalLook, it.LL_MaxLook,
                    it.LL_Fallback, it.contextSensitivities.size(), it.ambiguities.size(),
                }) {
                    words.add(Long.toString(count));
                }
                for (AmbiguityInfo tie : it.ambiguities) {
                    words.add(Integer.toString(parser.getTokenStream().get(tie.startIndex).getStartIndex()));
                }
                fields.add(words.toString());
            }
            return fields.toString();
        }
    }
}
