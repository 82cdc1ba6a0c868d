// The report of one spec, beside it.

import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const IN_ERROR = 2;

function notice(title: string, text = ""): string {
  const escaped = text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'">`;
  return `<!DOCTYPE html><html><head>${policy}</head><body><h2>${title}</h2><pre>${escaped}</pre></body></html>`;
}

/** The report is a sheet of paper in any theme, so the editor's own styles give way. */
function onPaper(report: string): string {
  const reset = "<style>html { background: #fff; color-scheme: light } code { color: inherit; background: none }</style>";
  return report.replace("<style>", `${reset}<style>`);
}

async function render(program: string, file: string, signal: AbortSignal): Promise<string> {
  const folder = await mkdtemp(path.join(tmpdir(), "mdspec-"));
  const out = path.join(folder, "report.html");
  const options = { cwd: path.dirname(file), signal, env: { ...process.env, NO_COLOR: "1", PYTHONUTF8: "1" } };
  try {
    const failure = await new Promise<{ code: unknown; text: string }>((resolve) =>
      execFile(program, ["report", "-o", out, "--", path.basename(file)], options, (error, _, stderr) =>
        resolve({ code: error?.code, text: stderr || (error?.message ?? "") }),
      ),
    );
    const title = failure.code === IN_ERROR ? "A spec in error has no report" : "The report could not be made";
    return await readFile(out, "utf8").then(onPaper, () => notice(title, failure.text));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export class Preview {
  readonly panel: vscode.WebviewPanel;
  private readonly title: string;
  private running?: AbortController;

  constructor(private readonly file: string) {
    this.title = `Report: ${path.basename(file)}`;
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: false, enableFindWidget: true, localResourceRoots: [] };
    this.panel = vscode.window.createWebviewPanel("mdspec.report", this.title, place, options);
    this.panel.webview.html = notice("Calculating…");
    this.panel.onDidDispose(() => this.running?.abort());
  }

  async refresh(program: string): Promise<void> {
    this.running?.abort();
    const { signal } = (this.running = new AbortController());
    this.panel.title = `${this.title} (calculating…)`;
    const html = await render(program, this.file, signal);
    if (!signal.aborted) {
      this.panel.webview.html = html;
      this.panel.title = this.title;
    }
  }
}
