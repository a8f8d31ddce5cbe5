// Opening and saving files.
import type { File as TextFile } from "./protocol";

/** More than this is no work for an editor in a browser. */
const MOST_BYTES = 16 << 20;

/** Unpacks what starts as gzip does. */
export async function unzipped(blob: Blob, most = Infinity): Promise<ArrayBuffer> {
  const [first, second] = new Uint8Array(await blob.slice(0, 2).arrayBuffer());
  const isZipped = first === 0x1f && second === 0x8b;
  const reader = (isZipped ? blob.stream().pipeThrough(new DecompressionStream("gzip")) : blob.stream()).getReader();
  const chunks = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > most) throw new Error(`it has more than ${most >> 20} MiB; the tarec command reads larger files`);
    chunks.push(next.value);
  }
  return new Blob(chunks).arrayBuffer();
}

/** UTF-16 if it says so, else UTF-8, else Windows-1252. */
function decoded(bytes: ArrayBuffer): string {
  const mark = bytes.byteLength < 2 ? 0 : new DataView(bytes).getUint16(0);
  const encoding = mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

export async function read(file: File): Promise<TextFile> {
  const text = decoded(await unzipped(file, MOST_BYTES));
  if (text.includes("\0")) throw new Error("it is not plain text");
  return { name: file.name.replace(/\.gz$/i, ""), text };
}

export function save({ name, text }: TextFile): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
