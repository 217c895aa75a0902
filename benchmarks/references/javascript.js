// The references: acorn for JavaScript, and the TypeScript compiler for the other two.
//
//   npm install --prefix FOLDER acorn@8.19.2 acorn-jsx@5.3.2 typescript@5.9.3
//   NODE_PATH=FOLDER/node_modules node javascript.js javascript|typescript|tsx
//
// Reads paths from standard input, one on a line. For each file that is refused, prints the path,
// a tab and the complaint. With `v8` for the language, and node's --experimental-vm-modules, V8
// compiles the files instead. It runs none of them, and knows no JSX.
"use strict";

const fs = require("node:fs");
const vm = require("node:vm");

// A file is valid if either reading accepts it. Else the complaint has both of theirs.
function either(asModule, asScript) {
  return (text) => {
    const messages = new Set();
    for (const compile of [asModule, asScript]) {
      try {
        compile(text);
        return undefined;
      } catch (error) {
        messages.add(error.message);
      }
    }
    return [...messages].join(" | ");
  };
}

function acorn() {
  const parser = require("acorn").Parser.extend(require("acorn-jsx")());
  const as = (sourceType) => (text) => parser.parse(text, { ecmaVersion: "latest", sourceType });
  return either(as("module"), as("commonjs"));
}

function v8() {
  return either((text) => new vm.SourceTextModule(text), vm.compileFunction);
}

// TypeScript numbers its grammar's diagnostics below 2000 and from 17000. These among them depend
// on types, on other files or on the project's options.
const NOT_GRAMMAR = new Set([
  1055, 1058, 1062, 1064, 1166, 1169, 1170, 1192, 1202, 1203, 1238, 1239, 1240, 1241, 1268, 1270,
  1271, 1320, 1329, 1337, 1345, 1355, 1360, 1361, 1362, 1375, 1431, 17004, 17009, 17011, 18004,
  18013, 18014, 18022, 18031, 18032, 18033, 18046, 18047, 18048, 18049, 18050,
]);
// These others tell of a name that is given twice, or of an early error of ECMAScript.
const EARLY = new Set([
  2300, 2309, 2323, 2335, 2337, 2357, 2364, 2392, 2393, 2410, 2440, 2451, 2462, 2480, 2481, 2484,
  2492, 2523, 2524, 2528, 2567, 2660, 2777, 2779, 2815, 5076,
]);

function tsc(suffix) {
  const ts = require("typescript");
  const options = {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    jsx: ts.JsxEmit.Preserve,
    noLib: true,
    noResolve: true,
    types: [],
  };
  const source = { languageVersion: options.target, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const counts = ({ code }) =>
    EARLY.has(code) || ((code < 2000 || (code >= 17000 && code < 19000)) && !NOT_GRAMMAR.has(code));

  function diagnostics(name, text, experimentalDecorators) {
    const file = ts.createSourceFile(name, text, source, true);
    if (file.parseDiagnostics.length) return file.parseDiagnostics;
    const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
    const program = ts.createProgram([name], { ...options, experimentalDecorators }, host);
    return program.getSemanticDiagnostics(file).filter(counts);
  }

  return (text, path) => {
    const name = path.match(/\.d\.[cm]?ts$/) ? "a.d.ts" : `a${suffix}`;
    let [first] = diagnostics(name, text, true);
    if (first && text.includes("@") && !diagnostics(name, text, false).length) first = undefined;
    if (!first) return undefined;
    const { line } = first.file.getLineAndCharacterOfPosition(first.start);
    return `TS${first.code} ${ts.flattenDiagnosticMessageText(first.messageText, " ")} (${line + 1})`;
  };
}

const references = { javascript: acorn, v8, typescript: () => tsc(".ts"), tsx: () => tsc(".tsx") };
const language = process.argv[2];
if (!Object.hasOwn(references, language)) {
  console.error("usage: node javascript.js javascript|v8|typescript|tsx < PATHS");
  process.exit(2);
}
const complaintOf = references[language]();
for (const path of fs.readFileSync(0, "utf8").split("\n").filter(Boolean)) {
  let complaint;
  try {
    complaint = complaintOf(fs.readFileSync(path, "utf8").replace(/^\uFEFF/, ""), path);
  } catch (error) {
    complaint = `the reference failed: ${error.message}`;
  }
  if (complaint) console.log(`${path}\t${complaint.replace(/\s+/g, " ")}`);
}
