import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (file: string) => readFileSync(new URL(file, import.meta.url));
await oniguruma.loadWASM(read("../node_modules/vscode-oniguruma/release/onig.wasm").buffer as ArrayBuffer);
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(read("../syntaxes/mds.tmLanguage.json").toString()),
});
const grammar = (await registry.loadGrammar("source.mds"))!;

const SCOPES: Record<string, string> = {
  keyword: "keyword.control.mds",
  kind: "entity.name.type.mds",
  field: "variable.other.property.mds",
  name: "variable.other.mds",
  function: "entity.name.function.mds",
  constant: "constant.language.mds",
  number: "constant.numeric.mds",
  unit: "keyword.other.unit.mds",
  string: "string.quoted.",
  comment: "comment.line.",
};

function scoped(text: string, scope: string): string[] {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const found = tokens.filter((token) => token.scopes.at(-1)!.startsWith(scope));
    return found.map((token) => line.slice(token.startIndex, token.endIndex).trim());
  });
}

// The Pygments lexer is held to the same samples.
for (const { text, ...expected } of JSON.parse(read("../../tests/lsp/highlighting.json").toString())) {
  test(text, () => {
    for (const [role, words] of Object.entries(expected)) {
      assert.deepEqual(scoped(text, SCOPES[role]), words, role);
    }
  });
}

test("a string in three quotes runs over lines, and ends", () => {
  assert.deepEqual(scoped('note """a\nlet x = 1\n"""\nuse "b.mds"', SCOPES.keyword), ["note", "use"]);
});

test("a comparison is an operator, and the brackets of a block are not", () => {
  const text = "shaft S < torque if a < b and b > c then 1 else 2; material < yield 1 > >";
  assert.deepEqual(scoped(text, "keyword.operator"), ["<", ">"]);
});
