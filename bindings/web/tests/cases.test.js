// WebAssembly has 32-bit addresses and its own arithmetic, so the module answers the shared cases too.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

const read = (path) => readFileSync(new URL(path, import.meta.url));
const tarec = new WebAssembly.Instance(new WebAssembly.Module(read("../dist/site/tarec.wasm"))).exports;

function ask(question) {
  const bytes = Buffer.from(JSON.stringify(question));
  const address = tarec.reserve(bytes.length);
  bytes.copy(Buffer.from(tarec.memory.buffer), address);
  const length = tarec.ask();
  return JSON.parse(Buffer.from(tarec.memory.buffer, tarec.message(), length).toString());
}

for (const suite of ["textbook", "stress", "reported"]) {
  test(`the ${suite} cases`, () => {
    const entries = read(`../../../tests/cases/${suite}.jsonl`).toString().trim().split("\n").map(JSON.parse);
    const usable = entries.filter(({ flags }) => !flags?.length);
    assert.ok(usable.length > 0);
    for (const { file, grammar, beside = {}, cases } of usable) {
      const companions = Object.entries(beside).map(([name, text]) => ({ name, text }));
      const source = { name: file, text: grammar, companions };
      for (const { input, ...wanted } of cases) {
        const flags = { count: true, best: true, explain: true };
        const reply = ask({ source, about: "input", input, flags, formats: ["json"] });
        assert.ok(reply.value, `${file}: ${JSON.stringify(reply)}`);
        const answer = JSON.parse(reply.value[0]);
        for (const [field, value] of Object.entries(wanted)) {
          const place = `${file}, ${input.slice(0, 50)}, ${field}`;
          if (typeof value === "number") assert.ok(Math.abs(answer[field] - value) < 1e-6, place);
          else assert.deepEqual(answer[field], value, place);
        }
      }
    }
  });
}

test("the memory limit ends a question, and the next one works", () => {
  const source = { name: "g.srcg", text: "S(XY) → S(X) S(Y)\nS(a) → ε" };
  const count = (input) => ask({ source, about: "input", input, flags: { count: true }, formats: ["text"] });
  assert.deepEqual(count("a".repeat(1500)), { failure: "the memory limit of 512 MiB was reached" });
  assert.deepEqual(count("aaaa"), { value: ["accepted\nderivations: 5\n"] });
});
