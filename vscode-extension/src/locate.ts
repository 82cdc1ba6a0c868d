// Finds the `mdspec` program.

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";

const windows = process.platform === "win32";

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** A setting that names nothing is not passed over: another version might give other numbers. */
export function locate(setting: string, folders: string[], searchPath = process.env.PATH ?? ""): string | undefined {
  const onPath = (name: string) =>
    searchPath
      .split(path.delimiter)
      .filter((folder) => path.isAbsolute(folder))
      .map((folder) => path.join(folder, name));
  const named = setting.trim().replace(/^~(?=[\\/])/, () => homedir()).replace(/^\$\{workspaceFolder\}/, ".");
  let files: string[];
  if (!named) {
    const inside = [".venv", "venv", "env"].map((name) => path.join(name, windows ? "Scripts" : "bin", "mdspec"));
    files = [...folders.flatMap((folder) => inside.map((file) => path.join(folder, file))), ...onPath("mdspec")];
  } else if (path.isAbsolute(named)) {
    files = [named];
  } else {
    files = /[\\/]/.test(named) ? folders.map((folder) => path.resolve(folder, named)) : onPath(named);
  }
  return files.map((file) => (windows && !/\.exe$/i.test(file) ? `${file}.exe` : file)).find(isProgram);
}
