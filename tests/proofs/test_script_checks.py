"""The checks of the scripts find what they are there for. So does CloudFront's function."""

import json
import shutil
import subprocess

from portal.app import NOT_FOUND
from site_build.freeze import build_site
from tests.support.shared import ROOT
from tests.support.template import Template

TOO_NEW = {
    "scripts/a.js": "list.toSorted();",
    "scripts/b.js": "list.toReversed();",
    "scripts/c.js": "element.checkVisibility();",
    "scripts/d.js": "text.match(/(?<=a)b/);",
    "scripts/e.js": "class A { static { go(); } }",
    "scripts/f.js": "element.inert = true;",
    "styles/a.css": "@media (width < 40rem) { a { color: red; } }",
    "styles/b.css": "a {\n  text-wrap: balance;\n}",
}


def node(*arguments):
    command = [ROOT / ".tools/bin/node", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False, cwd=ROOT)


def test_what_an_old_iphone_lacks_is_named_and_so_is_an_unchecked_script(tmp_path):
    for name, source in (TOO_NEW | {"scripts/fine.js": "list.findLast(Boolean);"}).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(("// @ts-check\n" if name.endswith("js") else "") + source)
    (tmp_path / "scripts/unchecked.js").write_text("go();")
    found = node(".ci/scripts/check.js", tmp_path)
    named = {line.partition(":")[0] for line in found.stderr.splitlines()}
    assert named == {"unchecked.js", *(name.partition("/")[2] for name in TOO_NEW)}
    assert found.returncode == 1


def test_a_renamed_field_or_route_fails_the_type_check(tmp_path):
    shutil.copytree(ROOT / "portal", tmp_path / "portal")
    shutil.copy(ROOT / "tsconfig.json", tmp_path)
    (tmp_path / "build").mkdir()
    types = (ROOT / "build/routes.d.ts").read_text("utf-8")
    for old in ("confirm_by:", "candidate/messages"):
        types = types.replace(old, f"new_{old}")
    (tmp_path / "build/routes.d.ts").write_text(types, "utf-8")
    said = node("node_modules/typescript/bin/tsc", "--project", tmp_path).stdout
    assert "'confirm_by' does not exist" in said
    assert "no such route" in said


def test_cloudfront_passes_every_file_of_the_site_and_no_wrong_address(tmp_path):
    right = ["/", "/season.json", *build_site(tmp_path)]
    wrong = ["/help", "/fr/index.html", "/he/no.html", "/he/rank", "/he/rank.html.", "/x/y/z"]
    asked = f"{json.dumps(right + wrong)}.map(uri => handler({{request: {{uri}}}}).uri)"
    code = f"{Template()['LanguageHome']['FunctionCode']}; console.log(JSON.stringify({asked}))"
    assert json.loads(node("--eval", code).stdout) == right + [f"/{NOT_FOUND}"] * len(wrong)
