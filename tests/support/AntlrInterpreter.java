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
 * Runs inputs through ANTLR's interpreters. A line of standard input has, between tabs: a lexer grammar or nothing,
 * a grammar, its start rule, and the files of the inputs. A line of output has, for one input: the verdict, the
 * tokens and the tree. An empty line follows the last input of a grammar.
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
            Trial trial = built(words[0], words[1]);
            for (int at = 3; at < words.length; at++) {
                out.println(trial == null ? "refused\t\t" : trial.run(words[2], Path.of(words[at])));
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
                    if (callsLeft-- < 0) throw new IllegalStateException("the prediction does not end");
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

        @Override
        public void syntaxError(Recognizer<?, ?> by, Object at, int line, int column, String text, RecognitionException e) {
            errors++;
            if (by == parser) throw new FirstError();
        }

        static class FirstError extends RuntimeException {}

        String run(String start, Path input) {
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
                write(parser.parse(parser.getRuleIndex(start)), tree);
            } catch (FirstError first) {
                return "rejected\t" + tokens + "\t";
            } catch (RuntimeException | StackOverflowError crash) {
                return "unparsed\t" + tokens + "\t";
            }
            return "accepted\t" + tokens + "\t" + tree;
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
