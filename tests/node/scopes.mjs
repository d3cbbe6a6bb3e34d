// Prints, as JSON, each token of standard input with its TextMate scopes: node scopes.mjs source.yacc
import { readFileSync } from "node:fs";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (path) => readFileSync(new URL(path, import.meta.url));
await oniguruma.loadWASM(read("node_modules/vscode-oniguruma/release/onig.wasm").buffer);
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => {
    const name = scope.replace("source.", "");
    const builtIn = `node_modules/code-server/lib/vscode/extensions/cpp/syntaxes/${name}.tmLanguage.json`;
    try {
      return JSON.parse(read(/^c(pp)?$/.test(name) ? builtIn : `../../vscode-extension/syntaxes/${name}.json`));
    } catch {
      return null; // C++ names grammars for SQL and others, which may be missing
    }
  },
});
const grammar = await registry.loadGrammar(process.argv[2]);
const found = [];
let state = textmate.INITIAL;
for (const line of readFileSync(0, "utf8").split("\n")) {
  const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
  found.push(...tokens.map((each) => [line.slice(each.startIndex, each.endIndex).trim(), each.scopes.join(" ")]));
  state = ruleStack;
}
console.log(JSON.stringify(found));
