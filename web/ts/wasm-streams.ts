// A wasm module with its instructions dealt out into streams: opcodes, locals, offsets and so on. Like then stands by
// like, and xz packs it about 8 % smaller. The file is the lengths of the streams, and then the streams.
//
// Both directions follow one walk, which sees only bytes that have been moved already. So an instruction that it does
// not know costs room, but never a byte.

const STREAMS = { other: 0, opcodes: 1, labels: 2, calls: 3, reads: 4, writes: 5, offsets: 6, constants: 7 };
const COUNT = Object.keys(STREAMS).length;
const HEADER_BYTES = 4 * COUNT;
const [CODE_SECTION, BR_TABLE, F64_CONST] = [10, 0x0e, 0x44];

/** By opcode, the stream of each operand. */
const OPERANDS = Array<number[]>(256)
  .fill([STREAMS.opcodes], 0x02, 0x05) // block, loop, if
  .fill([STREAMS.labels], 0x0c, 0x0e) // br, br_if
  .fill([STREAMS.calls], 0x10, 0x11) // call
  .fill([STREAMS.opcodes, STREAMS.opcodes], 0x11, 0x12) // call_indirect
  .fill([STREAMS.reads], 0x20, 0x21) // local.get
  .fill([STREAMS.writes], 0x21, 0x23) // local.set, local.tee
  .fill([STREAMS.opcodes], 0x23, 0x27) // globals and tables
  .fill([STREAMS.opcodes, STREAMS.offsets], 0x28, 0x3f) // loads and stores
  .fill([STREAMS.constants], 0x41, 0x43) // i32.const, i64.const
  .fill([STREAMS.opcodes], 0xfc, 0xfd); // bulk memory

/** `move` takes the module's next byte to or from a stream, and returns it. */
function walk(size: number, move: (stream: number) => number): void {
  let at = 0;
  const byte = (stream: number): number => (at < size ? ((at += 1), move(stream)) : 0);
  const number = (stream: number): number => {
    for (let value = 0, weight = 1; ; weight *= 128) {
      const digit = byte(stream);
      value += (digit & 127) * weight;
      if (digit < 128) return value;
    }
  };
  const numbers = (stream: number, count: number): void => {
    for (let left = count; left > 0 && at < size; left -= 1) number(stream);
  };
  const instruction = (): void => {
    const opcode = byte(STREAMS.opcodes);
    if (opcode === BR_TABLE) numbers(STREAMS.labels, number(STREAMS.labels) + 1);
    else if (opcode === F64_CONST) for (let left = 8; left > 0; left -= 1) byte(STREAMS.other);
    else for (const stream of OPERANDS[opcode] ?? []) number(stream);
  };
  const endOfSized = (): number => Math.min(number(STREAMS.other) + at, size);

  while (at < Math.min(8, size)) byte(STREAMS.other);
  while (at < size) {
    const [section, end] = [byte(STREAMS.other), endOfSized()];
    if (section === CODE_SECTION) number(STREAMS.other);
    while (section === CODE_SECTION && at < end) {
      const endOfFunction = endOfSized();
      numbers(STREAMS.other, 2 * number(STREAMS.other));
      while (at < endOfFunction) instruction();
    }
    while (at < end) byte(STREAMS.other);
  }
}

export function toStreams(module: Uint8Array): Uint8Array {
  const streams = Array.from({ length: COUNT }, (): number[] => []);
  let at = 0;
  walk(module.length, (stream) => (streams[stream]!.push(module[at]!), module[at++]!));
  const header = new DataView(new ArrayBuffer(HEADER_BYTES));
  streams.forEach((stream, index) => header.setUint32(4 * index, stream.length));
  return Uint8Array.from([...new Uint8Array(header.buffer), ...streams.flat()]);
}

export function fromStreams(file: Uint8Array): Uint8Array<ArrayBuffer> {
  const [header, next] = [new DataView(file.buffer, file.byteOffset), [HEADER_BYTES]];
  for (let index = 1; index < COUNT; index += 1) next.push(next[index - 1]! + header.getUint32(4 * (index - 1)));
  const module = new Uint8Array(file.length - HEADER_BYTES);
  let at = 0;
  walk(module.length, (stream) => (module[at++] = file[next[stream]!++]!));
  return module;
}
