// The reference parsers: acorn for JavaScript, and the TypeScript compiler's for the other two.
//
//   npm install --prefix FOLDER acorn@8.19.2 acorn-jsx@5.3.2 typescript@5.9.3
//   NODE_PATH=FOLDER/node_modules node javascript.js javascript|typescript|tsx
//
// Reads paths from standard input, one on a line, and prints those of the rejected files.
"use strict";

const fs = require("node:fs");

function acorn() {
  const parser = require("acorn").Parser.extend(require("acorn-jsx")());
  return (text) =>
    ["module", "commonjs"].some((sourceType) => {
      try {
        parser.parse(text, { ecmaVersion: "latest", sourceType });
        return true;
      } catch {
        return false;
      }
    });
}

function tsc(name) {
  const ts = require("typescript");
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  return (text) => {
    try {
      return ts.createSourceFile(name, text, options).parseDiagnostics.length === 0;
    } catch {
      return false;
    }
  };
}

const parsers = { javascript: acorn, typescript: () => tsc("a.ts"), tsx: () => tsc("a.tsx") };
const language = process.argv[2];
if (!Object.hasOwn(parsers, language)) {
  console.error("usage: node javascript.js javascript|typescript|tsx < PATHS");
  process.exit(2);
}
const accepts = parsers[language]();
for (const path of fs.readFileSync(0, "utf8").split("\n").filter(Boolean)) {
  if (!accepts(fs.readFileSync(path, "utf8").replace(/^\uFEFF/, ""))) {
    console.log(path);
  }
}
