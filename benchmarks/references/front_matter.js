// The reference for Markdown: gray-matter, which reads the front matter for many site generators.
//
//   npm install --prefix FOLDER gray-matter@4.0.3
//   NODE_PATH=FOLDER/node_modules node front_matter.js
//
// Reads paths from standard input, one on a line, and prints those of the rejected files.
"use strict";

const fs = require("node:fs");
const matter = require("gray-matter");

// gray-matter would evaluate the front matter after `---js`.
const unread = () => ({});
const options = { engines: { js: unread, javascript: unread } };

for (const path of fs.readFileSync(0, "utf8").split("\n").filter(Boolean)) {
  try {
    matter(fs.readFileSync(path, "utf8"), options);
  } catch (error) {
    console.log(`${path}\t${error.message.split("\n")[0]}`);
  }
}
