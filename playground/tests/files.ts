// Files that are dropped or opened.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { onPage } from "./browser.ts";

const RFC = `Network Working Group                                           A. Snail
Request for Comments: 99999                                         Tyre

1.  Syntax

   A shade, in the café's own words, is:

      shade = 1*ALPHA

Snail                         Informational                     [Page 1]
\f
RFC 99999                          Dyes                       April 2031

   and a batch has several:

      batch = shade *("," shade)
`;

const utf16 = Buffer.from(`\uFEFF${RFC}`, "utf16le");
const SAVED = {
  "UTF-8": RFC,
  "a byte order mark and CRLF": `\uFEFF${RFC.replaceAll("\n", "\r\n")}`,
  "UTF-16LE": utf16,
  "UTF-16BE": Buffer.from(utf16).swap16(),
  "Latin-1": Buffer.from(RFC, "latin1"),
};

for (const [form, content] of Object.entries(SAVED)) {
  onPage(`an RFC in ${form} gives its rules`, async (it) => {
    await it.visit();
    await it.drop("#grammar .cm-content", { "rfc99999.txt": content });
    await it.shows("#start option", ["Default start", "batch", "shade"]);
    await it.shows(".rule:visible h2 a", ["batch", "shade", "ALPHA"]);
    await it.shows(
      "#notice",
      form === "Latin-1" ? /read as Windows-1252/u : /^Opened rfc99999.txt. Back/u,
    );
    await it.write("Input", "red,blue");
    await it.shows("#verdict strong", ["Accepted"]);
    await it.press("rfc99999.txt");
    await it.shows("#grammar .cm-content", /^Network.*café's/u);
  });
}

onPage("a second file supplies what the first lacks, and Back undoes each", async (it) => {
  await it.open({ text: "mine = 'm';" }, { text: "m" });
  await it.drop("header", {
    "rfc99999.txt": RFC.replace("1*ALPHA", "hue").replaceAll("\n", "\r\n"),
  });
  await it.press("rfc99999.txt:8");
  await it.shows("#grammar .cm-lintRange-error", ["hue"]);

  const choosing = it.page.waitForEvent("filechooser");
  await it.press("Open file");
  const buffer = Buffer.from('hue = "red"');
  await (await choosing).setFiles({ name: "hues.abnf", mimeType: "text/plain", buffer });
  await it.shows("#report strong", ["deterministic"]);
  await it.press("Close hues.abnf");
  await it.shows("#report strong", ["error"]);

  for (const files of [3, 2]) {
    await it.page.goBack();
    await it.shows("#files .name", ["main", "rfc99999.txt", "hues.abnf"].slice(0, files));
  }
  await it.page.goBack();
  await it.shows("#grammar .cm-line", ["mine = 'm';"]);
  await it.shows("#verdict strong", ["Accepted"]);
});

onPage("a file that is missing is named", async (it) => {
  await it.open({ text: 'include "specs/hues.abnf"; hue' }, { text: "red" });
  await it.shows("#report", /there is no file specs\/hues.abnf/u);
  await it.drop("main", { "hues.abnf": 'hue = "red"' });
  await it.showsTree(["1 hue red"]);
});

onPage("a file that is no grammar is refused, and nothing is lost", async (it) => {
  await it.open({ text: "mine = 'm';" });
  await it.drop("main", { "picture.png": Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13]) });
  await it.shows("#notice", /picture.png is not a text file/u);
  await it.drop("main", { "huge.txt": "a".repeat(5 << 20) });
  await it.shows("#notice", /huge.txt has more than 4 MiB/u);
  await it.drop("#input", { "old.txt": Buffer.from("é", "latin1") });
  await it.shows("#notice", /old.txt is not UTF-8/u);
  assert.deepEqual(await it.texts("#grammar .cm-line"), ["mine = 'm';"]);
});

onPage("a file on the input becomes the input, byte for byte", async (it) => {
  for (const content of ["a\r\nb\r\n", "a\nb\r\nc\r", "\uFEFFa\n"]) {
    await it.open({ text: JSON.stringify(content) });
    await it.shows("#verdict strong", ["Rejected"]);
    await it.drop("#input .cm-content", { "input.txt": content });
    await it.shows("#verdict strong", ["Accepted"]);
  }
  await it.shows("#input .unseen", ["\\u{feff}"]);
});

const corpus = process.env["MUREX_CORPUS"];
if (corpus !== undefined) {
  const rfc = (name: string) => ({ [name]: readFileSync(join(corpus, "rfcs", name)) });

  onPage("the URI's RFC loads as published", async (it) => {
    await it.visit();
    await it.drop("main", rfc("rfc3986.txt"));
    await it.shows("#start :checked", ["URI-reference"]);
    await it.view("Tree");
    await it.write("Input", "//a:80");
    await it.shows(".row", /^hosta$[^]*^port80$/mu);
  });

  onPage("the SIP RFC is drawn, though it leaves rules open", async (it) => {
    await it.visit();
    await it.drop("main", rfc("rfc3261.txt"));
    await it.shows("#report", /telephone-subscriber is undefined/u);
    await it.shows("#rule-SIP-message svg text", ["Request", "Response"]);
    await it.choose("Start rule", "Via");
    await it.write("Input", "Via: SIP/2.0/UDP example.org");
    await it.shows("#verdict strong", ["Accepted"]);
  });
}
