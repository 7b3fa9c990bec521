// Small inputs that stand for much work. Each is refused by the limit that it passes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateRawSync, gzipSync } from "node:zlib";
import { fromLink, read, solve, toLink } from "diskfit";
import { linkOf } from "../support/links.js";

const stripes = (fields) => `{"version":1,"kind":"stripes","containers":[2,2],"width":2,${fields}}`;
const junk = (count) => `[${'{"a":1},'.repeat(count)}1]`;

test("the fields that hold any JSON are limited, in a link and in a file", async () => {
  const large = junk(130_000);
  for (const fields of [`"view":{"a":${large}}`, `"assumed":[{"value":${large}}]`, `"changes":${large}`]) {
    const refusal = { code: "too_large", message: /250,000 values/ };
    await assert.rejects(read(stripes(fields)), refusal);
    await assert.rejects(fromLink(linkOf(stripes(fields))), refusal);
  }
});

test("a view has room for a second instance", async () => {
  const colors = Array.from({ length: 50_000 }, (_, i) => ({ name: `Film ${i}`, demand: i }));
  const pinned = { version: 1, kind: "placement", disks: [], colors };
  const instance = JSON.parse(stripes(`"view":${JSON.stringify({ pinned })}`));
  assert.deepEqual(await fromLink(await toLink(instance)), instance);
});

test("an old file is migrated however long its lists are", async () => {
  const colors = Array.from({ length: 200_000 }, () => ({ demand: 1 }));
  const old = { version: 1, kind: "placement", disks: [{ storage: 1, load: 1 }], colors, view: { panel: "Theory" } };
  const today = { ...old, view: { panel: "why" } };
  assert.deepEqual(await read(JSON.stringify(old, null, 1)), today);
  assert.deepEqual(await fromLink(linkOf(JSON.stringify(old))), today);
});

test("a line is limited unless it is JSON", async () => {
  const long = "a".repeat(2 ** 20 + 1);
  for (const [text, line] of [
    [long, 1],
    [`[${long}`, 1],
    [`name,size\n${long},4 TB`, 2],
  ]) {
    await assert.rejects(read(text), { code: "too_large", line, message: /bytes in one line/ });
  }
  assert.equal((await solve(await read(stripes(`"view":{"a":"${long}"}`)))).steps, 2);
});

test("a cell is limited, in any row", async () => {
  for (const above of [0, 100]) {
    const text = `name,demand\n${"a,1\n".repeat(above)}${"a".repeat(2e5)},2`;
    await assert.rejects(read(text), { code: "too_large", line: above + 2, message: /bytes in one cell/ });
  }
});

/** A gzip file ends with the CRC-32 and the length. */
const crc32 = (text) => gzipSync(text).subarray(-8).readUInt32LE();

/** A zip archive of these texts, by their paths. */
function zip(files) {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const [entries, directory] = [[], []];
  for (const [path, text] of Object.entries(files)) {
    const [name, packed] = [Buffer.from(path), deflateRawSync(text)];
    const common = Buffer.concat([
      Buffer.of(20, 0),
      words(8 << 16, 0, crc32(text), packed.length, text.length, name.length),
    ]);
    const offset = words(Buffer.concat(entries).length);
    directory.push(Buffer.concat([words(0x02014b50), Buffer.of(20, 0), common, Buffer.alloc(10), offset, name]));
    entries.push(words(0x04034b50), common, name, packed);
  }
  const [body, listing] = [Buffer.concat(entries), Buffer.concat(directory)];
  const end = words(0x06054b50, 0, directory.length * 0x10001, listing.length, body.length);
  return Buffer.concat([body, listing, end, Buffer.alloc(2)]);
}

/** A workbook whose tabs all show one sheet. */
function workbook({ rows, tabs = 1, shared = "" }) {
  const types = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const link = (type, to) =>
    `<Relationships><Relationship Id="a" Type="${types}/${type}" Target="${to}"/></Relationships>`;
  const sheets = Array.from({ length: tabs }, (_, i) => `<sheet name="${i}" sheetId="${i + 1}" r:id="a"/>`);
  return zip({
    "_rels/.rels": link("officeDocument", "xl/workbook.xml"),
    "xl/_rels/workbook.xml.rels": link("worksheet", "sheet.xml"),
    "xl/workbook.xml": `<workbook xmlns:r="${types}"><sheets>${sheets.join("")}</sheets></workbook>`,
    "xl/sheet.xml": `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
    "xl/sharedStrings.xml": `<sst><si><t xml:space="preserve">${shared}</t></si></sst>`,
  });
}

test("a workbook is charged for each use of a sheet or a string", async () => {
  const sharedCell = '<row><c t="s"><v>0</v></c></row>';
  assert.equal((await read(workbook({ rows: sharedCell.repeat(2), shared: "4 TB" }))).devices.length, 2);
  for (const [parts, message] of [
    [{ rows: `<row>${"<c/>".repeat(100_000)}</row>`, tabs: 101 }, /10,000,000 XML elements/],
    [{ rows: sharedCell, tabs: 1001 }, /1,000 sheets/],
    [{ rows: " ".repeat(1e6), tabs: 140 }, /bytes of a workbook/],
    [{ rows: sharedCell.repeat(1400), shared: " ".repeat(1e5) }, /bytes of a workbook/],
    [{ rows: sharedCell, shared: "a".repeat(2e5) }, /bytes in one cell/],
  ]) {
    await assert.rejects(read(workbook(parts)), { code: "too_large", message });
  }
});
