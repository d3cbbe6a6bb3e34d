import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.*;
import org.antlr.v4.runtime.tree.*;
import org.antlr.v4.tool.*;
import org.antlr.v4.tool.ast.GrammarRootAST;

/**
 * Runs inputs through ANTLR's interpreters. A line of standard input has, between tabs: "run" or "profile", a lexer
 * grammar or nothing, a grammar, its start rule, and the files of the inputs. A line of output has one input's verdict.
 * A run adds the tokens and the tree. A profile, with exact detection of ambiguities, adds a field for each decision
 * that was used. An empty line follows the last input of a grammar. "lisp" is a run whose tree is toStringTree's.
 */
public class AntlrInterpreter {
    public static void main(String[] arguments) throws Exception {
        Thread deep = new Thread(null, AntlrInterpreter::serve, "deep", 1 << 24);
        deep.start();
        deep.join();
    }

    static void serve() {
        PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).lines().forEach(line -> {
            String[] words = line.split("\t");
            boolean isProfile = words[0].equals("profile");
            Trial trial = built(words[1], words[2]);
            for (int at = 4; at < words.length; at++) {
                Path input = Path.of(words[at]);
                if (trial == null) out.println(isProfile ? "refused" : "refused\t\t");
                else out.println(isProfile ? trial.profile(words[3], input) : trial.run(words[3], input, words[0].equals("lisp")));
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
        int errors;
        long matchesLeft, callsLeft;

        Trial(Grammar lexical, Grammar grammar) {
            LexerInterpreter model = lexical.createLexerInterpreter(CharStreams.fromString(""));
            lexer = new LexerInterpreter("", model.getVocabulary(), List.of(model.getRuleNames()),
                    Arrays.asList(model.getChannelNames()), List.of(model.getModeNames()), model.getATN(), null) {
                @Override public void skip() { count(); super.skip(); }
                @Override public void more() { count(); super.more(); }
                @Override public Token emit() { count(); return super.emit(); }
            };
            ParserInterpreter plain = grammar.createParserInterpreter(null);
            List<String> rules = List.of(plain.getRuleNames());
            parser = new ParserInterpreter("", plain.getVocabulary(), rules, plain.getATN(), null) {
                // The interpreter fails on EOF in a set such as (NL | EOF). A generated parser takes it.
                @Override public Token matchWildcard() {
                    boolean takesEnd = getATNState().transition(0).matches(Token.EOF, 1, 65535);
                    return takesEnd && _input.LA(1) == Token.EOF ? match(Token.EOF) : super.matchWildcard();
                }
                @Override public Token consume() { count(); return super.consume(); }
            };
            ParserATNSimulator usual = parser.getInterpreter();
            parser.setInterpreter(new ParserATNSimulator(parser, usual.atn, usual.decisionToDFA, null) {
                @Override protected ATNConfig ruleTransition(ATNConfig config, RuleTransition call) {
                    call();
                    return super.ruleTransition(config, call);
                }
                // Unions of stacks that SLL has cached are wrong for LL, and can lose a parse in the start rule.
                @Override protected ATNConfigSet computeStartState(ATNState state, RuleContext stack, boolean isLl) {
                    mergeCache = null;
                    return super.computeStartState(state, stack, isLl);
                }
            });
            for (Recognizer<?, ?> each : List.of(lexer, parser)) {
                each.removeErrorListeners();
                each.addErrorListener(this);
            }
        }

        void count() {
            if (matchesLeft-- < 0) throw new IllegalStateException("it loops");
        }

        void call() {
            if (callsLeft-- < 0) throw new IllegalStateException("the prediction does not end");
        }

        @Override
        public void syntaxError(Recognizer<?, ?> by, Object at, int line, int column, String text, RecognitionException e) {
            errors++;
            if (by == parser) throw new FirstError();
        }

        static class FirstError extends RuntimeException {}

        String run(String start, Path input, boolean isLisp) {
            StringBuilder tokens = new StringBuilder(), tree = new StringBuilder();
            CommonTokenStream stream = new CommonTokenStream(lexer);
            try {
                CharStream text = CharStreams.fromString(Files.readString(input));
                matchesLeft = 10L * text.size() + 1000;
                callsLeft = 50L * text.size() * text.size() + 2000;
                errors = 0;
                lexer.setInputStream(text);
                stream.fill();
            } catch (IOException | RuntimeException crash) {
                return "unscanned\t\t";
            }
            for (Token token : stream.getTokens()) {
                if (token.getChannel() == Token.DEFAULT_CHANNEL && token.getType() != Token.EOF) {
                    String name = lexer.getVocabulary().getSymbolicName(token.getType());
                    name = name == null || name.startsWith("T__") ? "'" : name;
                    tokens.append(name + ":" + token.getStartIndex() + ":" + (token.getStopIndex() + 1) + " ");
                }
            }
            if (errors > 0) return "misspelt\t" + tokens + "\t";
            try {
                parser.setTokenStream(stream);
                ParseTree root = parser.parse(parser.getRuleIndex(start));
                if (isLisp) tree.append(root.toStringTree(parser));
                else write(root, tree);
            } catch (FirstError first) {
                return "rejected\t" + tokens + "\t";
            } catch (RuntimeException | StackOverflowError crash) {
                return "unparsed\t" + tokens + "\t";
            }
            return "accepted\t" + tokens + "\t" + tree;
        }

        String profile(String start, Path input) {
            // This is what setProfile(true) installs, but for a bound on its work and for one stale cache.
            ProfilingATNSimulator profiler = new ProfilingATNSimulator(parser) {
                @Override protected ATNConfig ruleTransition(ATNConfig config, RuleTransition call) {
                    call();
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
                errors = 0;
                long states = parser.getATN().states.size(), basic = 2000 + states * states;
                matchesLeft = callsLeft = Math.min(50L * text.size() * text.size() + basic, 20_000_000);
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
            if (errors > 0) return "rejected";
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

        void write(ParseTree node, StringBuilder tree) {
            if (node instanceof RuleContext rule) {
                tree.append("(" + parser.getRuleNames()[rule.getRuleIndex()]);
                for (int at = 0; at < node.getChildCount(); at++) write(node.getChild(at), tree);
                tree.append(")");
            } else {
                tree.append(((Token) node.getPayload()).getType() == Token.EOF ? "$" : ".");
            }
        }
    }
}
