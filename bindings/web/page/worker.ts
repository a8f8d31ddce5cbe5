// Runs tarec off the page's thread. The first message is the module, and the others are questions.

interface Exports {
  memory: WebAssembly.Memory;
  reserve(bytes: number): number;
  ask(): number;
  message(): number;
}

let tarec: Exports;

function answer(question: unknown): unknown {
  const bytes = new TextEncoder().encode(JSON.stringify(question));
  // Each call may replace the memory's buffer, and addresses come as signed numbers.
  const view = (address: number, length: number) => new Uint8Array(tarec.memory.buffer, address >>> 0, length);
  view(tarec.reserve(bytes.length), bytes.length).set(bytes);
  const length = tarec.ask();
  return JSON.parse(new TextDecoder().decode(view(tarec.message(), length)));
}

addEventListener("message", ({ data }) => {
  if (data instanceof WebAssembly.Module) {
    tarec = new WebAssembly.Instance(data).exports as unknown as Exports;
  } else {
    postMessage(answer(data));
  }
});
