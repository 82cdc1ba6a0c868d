import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";
import { locate } from "../src/locate.ts";

const root = mkdtempSync(path.join(tmpdir(), "mdspec-"));
after(() => rmSync(root, { recursive: true }));

function program(name: string): string {
  const file = path.join(root, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, "", { mode: 0o755 });
  return file;
}

const [inVenv, onPath, own] = ["work/.venv/bin/mdspec", "bin/mdspec", "work/tools/mdspec"].map(program);
const [work, bin] = [path.join(root, "work"), path.join(root, "bin")];

test("the setting goes before the virtual environment, and that before PATH", () => {
  for (const setting of [own, "tools/mdspec", "${workspaceFolder}/tools/mdspec"]) {
    assert.equal(locate(setting, [work], bin), own);
  }
  assert.equal(locate("", [work], bin), inVenv);
  assert.equal(locate("", [root], bin), onPath);
  assert.equal(locate("mdspec", [work], bin), onPath);
});

test("a wrong setting finds nothing, and nor does a relative entry of PATH", () => {
  assert.equal(locate("nowhere/mdspec", [work], bin), undefined);
  assert.equal(locate("", [], path.relative(".", bin)), undefined);
});
