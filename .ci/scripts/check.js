// Check that the site's scripts and styles ask nothing that the oldest supported iPhone lacks, and
// that every script is type-checked, apart from those that are older than that check.

import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { transformSync } from "esbuild";

const IOS = "15.4";
const [site = "portal"] = process.argv.slice(2);
const data = createRequire(import.meta.url)("@mdn/browser-compat-data");
const older = readFileSync(new URL("older-scripts.txt", import.meta.url), "utf8").split("\n");

const isBy = (version) =>
  typeof version === "string" &&
  version.replace("≤", "").localeCompare(IOS, "en", { numeric: true }) <= 0;

function isSupported({ __compat: { support } }) {
  const isThere = (own) => isBy(own.version_added) && !isBy(own.version_removed);
  return [support.safari_ios].flat().some((own) => isThere(own) && !own.prefix && !own.flags);
}

const partsOf = (group) => Object.entries(group).filter(([, part]) => part.__compat);

/** A script's text does not say whose member a name is, so one that any object has is let pass. */
function missingNames() {
  const objects = [...partsOf(data.api), ...partsOf(data.javascript.builtins)];
  const members = objects.filter(([, own]) => isSupported(own)).flatMap(([, own]) => partsOf(own));
  const all = [...objects, ...members].map(([name, own]) => [name.replace("_static", ""), own]);
  const known = new Set(all.filter(([, own]) => isSupported(own)).map(([name]) => name));
  const isStandard = ({ __compat: { status } }) => status?.standard_track && !status.experimental;
  return new Set(all.filter(([name, own]) => isStandard(own) && !known.has(name)).map(([n]) => n));
}

/** Syntax is too new if esbuild would rewrite it for that iPhone. */
function* newSyntax(source, loader) {
  const [old, latest] = [`ios${IOS}`, "ios26"].map((target) =>
    transformSync(source, { loader, target }).code.split("\n"),
  );
  const kept = new Set(old);
  const line = latest.find((own) => !kept.has(own));
  if (line) yield `iOS ${IOS} cannot read: ${line.trim()}`;
}

function* faultsOfScript(name, source) {
  yield* newSyntax(source, "js");
  if (/\(\?<[=!]/.test(source)) yield `iOS ${IOS} has no lookbehind`;
  const { code } = transformSync(source, { minifyWhitespace: true });
  // A member that is only read is undefined there, and is most likely one of our own.
  const uses = code.replace(/"[^"]*"/g, "").matchAll(/\.(\w+)(?:\(|=[^=])|\b([A-Z][a-z]\w+)[.(]/g);
  for (const used of new Set([...uses].map(([, member, object]) => member ?? object))) {
    if (missing.has(used) && !ours.has(used)) yield `iOS ${IOS} has no ${used}`;
  }
  if (!older.includes(name) && !source.startsWith("// @ts-check\n")) {
    yield "a new script starts with // @ts-check";
  }
}

function* faultsOfStyles(source) {
  yield* newSyntax(source, "css");
  const { properties, selectors, types, "at-rules": rules } = data.css;
  for (const [pattern, group] of [
    [/^ +([a-z-]+): /gm, properties],
    [/\S:+([a-z-]+)/g, selectors],
    [/@([a-z-]+)/g, rules],
    [/ ([a-z-]+)\(/g, { ...types, ...types.color }],
  ]) {
    for (const used of new Set([...source.matchAll(pattern)].map(([, name]) => name))) {
      const isMissing = group[used]?.__compat && !isSupported(group[used]);
      if (isMissing && !source.includes(`-webkit-${used}`)) yield `iOS ${IOS} has no ${used}`;
    }
  }
}

function filesIn(folder, ending) {
  const names = readdirSync(join(site, folder), { recursive: true });
  const read = (name) => [name, readFileSync(join(site, folder, name), "utf8")];
  return names.filter((name) => name.endsWith(ending)).map(read);
}

const [scripts, missing] = [filesIn("scripts", ".js"), missingNames()];
const DEFINED = /^ *(?:export )?(?:class (\w+)|(?:async |get |set )?(\w+)\(.*\) \{$)/gm;
const ours = new Set(
  scripts.flatMap(([, text]) => [...text.matchAll(DEFINED)].map(([, one, other]) => one ?? other)),
);
const at = (name, found) => [...found].map((fault) => `${name}: ${fault}`);
const faults = [
  ...scripts.flatMap(([name, source]) => at(name, faultsOfScript(name, source))),
  ...filesIn("styles", ".css").flatMap(([name, source]) => at(name, faultsOfStyles(source))),
];
for (const fault of faults) console.error(fault);
process.exitCode = faults.length ? 1 : 0;
