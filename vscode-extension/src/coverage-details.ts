// Turns the parts of a grammar into VS Code's statements, branches and declarations.

import * as vscode from "vscode";
import { asRange, type Coverage, normalUri, type Part } from "./test-protocol";

export class FileWithDetails extends vscode.FileCoverage {
  constructor(
    uri: vscode.Uri,
    readonly details: vscode.FileCoverageDetail[],
  ) {
    const counts = vscode.FileCoverage.fromDetails(uri, details);
    super(uri, counts.statementCoverage, counts.branchCoverage, counts.declarationCoverage);
  }
}

/** Where grammars share a scanner or an import, their counts are added up. */
export function coveredFiles(coverages: Coverage[]): FileWithDetails[] {
  const files = new Map<string, Map<string, Part>>();
  for (const file of coverages.flatMap(({ files }) => files)) {
    const parts = files.get(normalUri(file.uri)) ?? new Map<string, Part>();
    files.set(normalUri(file.uri), parts);
    const repeats = new Map<string, number>(); // parts of one grammar may share a place, and stay apart
    for (const part of file.parts) {
      const place = JSON.stringify([part.kind, part.range]);
      repeats.set(place, (repeats.get(place) ?? 0) + 1);
      const key = `${place}${repeats.get(place)}`;
      parts.set(key, { ...part, count: part.count + (parts.get(key)?.count ?? 0) });
    }
  }
  return [...files]
    .filter(([, parts]) => parts.size)
    .map(([uri, parts]) => new FileWithDetails(vscode.Uri.parse(uri), detailsOf([...parts.values()])));
}

function detailsOf(parts: Part[]): vscode.FileCoverageDetail[] {
  const isStatement = ({ kind }: Part) => kind === "alternative" || kind === "scanner-rule";
  const placed = parts.map((part) => ({ part, range: asRange(part.range) }));
  placed.sort((a, b) => a.range.start.compareTo(b.range.start) || +isStatement(b.part) - +isStatement(a.part));
  const rules: { name: string; statements: Statement[] }[] = [];
  for (const { part, range } of placed) {
    const rule = rules.at(-1);
    const statement = rule?.statements.at(-1);
    if (statement?.location.contains(range) && !isStatement(part)) {
      addBranch(statement, part, range);
    } else if (rule?.name === part.rule) {
      rule.statements.push(new Statement(part.count, range));
    } else {
      rules.push({ name: part.rule, statements: [new Statement(part.count, range)] });
    }
  }
  return rules.flatMap(({ name, statements }) => [...(name ? [declaration(name, statements)] : []), ...statements]);
}

class Statement extends vscode.StatementCoverage {
  declare executed: number;
  declare location: vscode.Range;
}

/** Only text that no input used is painted. For an empty range that was missed, VS Code draws a small mark. */
function addBranch(statement: Statement, { kind, count, label }: Part, range: vscode.Range): void {
  const isPainted = !count && (kind === "choice" || kind === "present");
  const location = isPainted ? range : new vscode.Range(range.end, range.end);
  statement.branches.push(new vscode.BranchCoverage(count, location, label));
  if (isPainted && range.start.isEqual(statement.location.start) && range.start.character) {
    statement.location = startingEarlier(statement.location);
  }
}

function declaration(name: string, statements: Statement[]): vscode.DeclarationCoverage {
  const count = statements.reduce((sum, { executed }) => sum + executed, 0);
  const range = statements.map(({ location }) => location).reduce((all, next) => all.union(next));
  return new vscode.DeclarationCoverage(name, count, statements.length > 1 ? startingEarlier(range) : range);
}

/** Of two ranges with the same start, VS Code lets the longer hide the shorter. So an outer one must start first. */
function startingEarlier({ start, end }: vscode.Range): vscode.Range {
  const endOfLineAbove = () => new vscode.Position(Math.max(start.line - 1, 0), start.line && 2 ** 30);
  return new vscode.Range(start.character ? start.translate(0, -1) : endOfLineAbove(), end);
}
