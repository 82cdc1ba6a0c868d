"""Installs the .vsix in a real VS Code (code-server), uses it in a browser, and takes the screenshot of the docs.

Usage: in_vscode.py CODE_SERVER VSIX SCREENSHOT    `make test-vscode` runs it, with `mdspec` beside this Python.
"""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

SPEC = """project "Conveyor" < number "C-1042"; revision "B" >

load Drive < power 15 kW; speed 240 rpm >
material C45 < yield 370 MPa; ultimate 630 MPa >
let pull "Belt pull" = 4 * Drive.torque / 320 mm

shaft S1 "Drum shaft" <
  load Drive
  material C45
  moment pull / 2 * 80 mm
  keyway yes
>
key K1 <
  shaft S1; material C45; length 32 mm
>
require R1: S1.diameter <= 60 mm
"""
SETTINGS = {
    "workbench.startupEditor": "none",
    "workbench.colorTheme": "Default Light Modern",
    "workbench.activityBar.location": "hidden",
    "workbench.secondarySideBar.defaultVisibility": "hidden",
    "security.workspace.trust.startupPrompt": "never",
    "chat.disableAIFeatures": True,
    "extensions.autoCheckUpdates": False,
    "telemetry.telemetryLevel": "off",
    "files.autoSave": "off",
    "breadcrumbs.enabled": False,
    "editor.minimap.enabled": False,
    "editor.scrollBeyondLastLine": False,
    "editor.hover.above": False,
    "workbench.colorCustomizations": {"editorInlayHint.foreground": "#555", "editorInlayHint.background": "#e8edf3"},
}


@contextmanager
def code_server(program, vsix, home):
    """On this machine only, and with no gallery, telemetry or update check."""
    (home / "data" / "User").mkdir(parents=True)
    (home / "data" / "User" / "settings.json").write_text(json.dumps(SETTINGS))
    folders = dict.fromkeys(("HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"), str(home))
    path = os.pathsep.join((str(Path(shutil.which("node")).parent), os.defpath))
    environment = os.environ | folders | {"EXTENSIONS_GALLERY": "{}", "PATH": path}
    command = [program, "--user-data-dir", home / "data", "--extensions-dir", home / "extensions"]
    subprocess.run([*command, "--install-extension", vsix], env=environment, check=True)
    with socket.create_server(("127.0.0.1", 0)) as free:
        host, port = free.getsockname()
    command += ["--auth", "none", "--bind-addr", f"{host}:{port}", "--disable-telemetry", "--disable-update-check"]
    server = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, start_new_session=True)
    try:
        while server.poll() is None:
            with socket.socket() as probe:
                if not probe.connect_ex((host, port)):
                    break
            time.sleep(0.5)
        yield f"http://{host}:{port}"
    finally:
        # Its launcher leaves child processes.
        os.killpg(server.pid, signal.SIGKILL)
        server.wait()


def run_command(page, title):
    page.keyboard.press("F1")
    page.locator(".quick-input-box input").fill(f">{title}")
    page.locator(".quick-input-list .monaco-list-row", has_text=title).first.click()


def go_to(page, line, column):
    page.keyboard.press("Control+g")
    page.locator(".quick-input-box input").fill(f":{line}:{column}")
    expect(page.locator(".quick-input-list")).to_contain_text(f"line {line}")
    page.keyboard.press("Enter")


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=4)
    page.mouse.up()


def use(page, project, screenshot):
    lines = page.locator(".editor-instance .view-lines").first
    page.get_by_role("treeitem", name="drive.mds").dblclick()
    expect(page.locator(".statusbar")).to_contain_text("Restricted Mode")
    keyword, number = (lines.locator("span > span", has_text=word).first for word in ("require", "370"))
    expect(keyword).not_to_have_class(re.compile(r"\bmtk1\b"))
    assert keyword.get_attribute("class") != number.get_attribute("class")
    run_command(page, "mdspec: Preview the Report")
    expect(page.locator(".notifications-toasts")).to_contain_text("a workspace that you trust")
    assert not (project / ".venv" / "ran").exists(), "the workspace's program ran before it was trusted"

    launcher = project / ".venv" / "bin" / "mdspec"
    launcher.rename(launcher.with_name("away"))
    run_command(page, "Workspaces: Manage Workspace Trust")
    page.get_by_role("button", name="Trust", exact=True).click()
    expect(page.locator(".notifications-toasts")).to_contain_text("mdspec was not found")
    launcher.with_name("away").rename(launcher)
    page.keyboard.press("Escape")
    run_command(page, "View: Close All Editors")
    page.get_by_role("treeitem", name="drive.mds").dblclick()
    run_command(page, "mdspec: Restart the Language Server")
    expect(lines).to_contain_text(re.compile(r"diameter\s\d+\smm.*pass.*FAIL"))

    run_command(page, "View: Toggle Primary Side Bar Visibility")
    run_command(page, "mdspec: Preview the Report")
    report = page.frame_locator("iframe.webview").frame_locator("#active-frame")
    expect(report.locator("h1")).to_have_text("Conveyor")
    lines.click()
    go_to(page, 1, 18)
    page.keyboard.type(" drive")
    page.keyboard.press("Control+s")
    expect(report.locator("h1")).to_have_text("Conveyor drive")

    go_to(page, 17, 1)
    page.keyboard.type("shaft S2 < torque 600 mm >\nlet least = S1.min_dia", delay=60)
    expect(page.locator(".suggest-widget")).to_contain_text("min_diameter_strength")
    page.keyboard.type("meter_strength\n", delay=20)
    page.keyboard.press("Escape")
    expect(page.locator(".squiggly-error")).to_have_count(2)
    run_command(page, "Notifications: Clear All Notifications")
    page.keyboard.press("Control+Shift+m")
    expect(page.locator(".markers-panel")).to_contain_text("must be a torque")
    editor = page.locator(".editor-group-container").first.bounding_box()
    right, bottom = editor["x"] + editor["width"], editor["y"] + editor["height"]
    drag(page, (right, 300), (right + 130, 300))
    drag(page, (400, bottom + 2), (400, bottom + 105))
    lines.click()
    go_to(page, 18, 20)
    run_command(page, "Show or Focus Hover")
    expect(page.locator(".monaco-hover:visible")).to_contain_text("Least diameter for strength")
    page.screenshot(path=screenshot, animations="disabled")


def main(program, vsix, screenshot):
    expect.set_options(timeout=90_000)
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder, "conveyor")
        launcher = project / ".venv" / "bin" / "mdspec"
        launcher.parent.mkdir(parents=True)
        launcher.write_text(f'#!/bin/sh\ntouch "{project}/.venv/ran"\nexec "{sys.executable}" -m mdspec "$@"\n')
        launcher.chmod(0o755)
        (project / "drive.mds").write_text(SPEC)
        with code_server(program, vsix, Path(folder)) as address, sync_playwright() as playwright:
            offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=[offline])
            page = browser.new_page(viewport={"width": 1600, "height": 800})
            page.set_default_timeout(90_000)
            page.goto(f"{address}/?folder={project}")
            try:
                use(page, project, screenshot)
            except Exception:
                page.screenshot(path=screenshot)
                raise
    print(f"The extension works. See {screenshot}")


if __name__ == "__main__":
    main(*sys.argv[1:])
