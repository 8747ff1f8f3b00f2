// Prints formats.jsonl: random values, and their bytes from three JavaScript libraries. See README.md.
import { bcs } from '@mysten/bcs';
import * as bincode from 'bincode-ts';
import * as scale from 'scale-ts';

let state = 1n;
const bits = (n) => {
  let v = 0n;
  for (let i = 0; i < n; i += 32) {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    v = (v << 32n) | (state >> 32n);
  }
  return BigInt.asUintN(n, v);
};
const below = (n) => Number(bits(32) % BigInt(n));
const pick = (...choices) => choices[below(choices.length)];
const unsigned = (n) => bits(n) >> BigInt(pick(0, below(n + 1)));
const many = (most, make) => Array.from({ length: below(most + 1) }, make);
const text = () => many(3, () => pick('a', 'zz', 'é', '金')).join('');
const bytes = (n) => Array.from({ length: n }, () => below(256));

const record = () => ({
  Flag: pick(true, false), U8: below(256), U16: below(65536), U32: Number(unsigned(32)), U64: unsigned(64), U128: unsigned(128),
  Text: text(), Key: bytes(4), Data: bytes(pick(0, 1, 2, 3, 63, 64, 128)), Numbers: many(3, () => below(65536)),
  Maybe: pick(null, Number(unsigned(32))), Nested: many(2, () => many(2, text)),
  Shape: pick({ Point: {} }, { Circle: below(65536) }, { Label: text() }),
});
const signed = () => ({ I8: below(256) - 128, I16: below(65536) - 32768, I32: Number(BigInt.asIntN(32, bits(32))), I64: BigInt.asIntN(64, bits(64)) });
const variant = (v) => Object.entries(v.Shape)[0];

const formats = {
  bcs() {
    const v = { ...record(), Table: Object.fromEntries(many(4, () => [text(), below(256)])) };
    const type = bcs.struct('Record', {
      Flag: bcs.bool(), U8: bcs.u8(), U16: bcs.u16(), U32: bcs.u32(), U64: bcs.u64(), U128: bcs.u128(), Text: bcs.string(),
      Key: bcs.fixedArray(4, bcs.u8()), Data: bcs.vector(bcs.u8()), Numbers: bcs.vector(bcs.u16()), Maybe: bcs.option(bcs.u32()),
      Nested: bcs.vector(bcs.vector(bcs.string())), Shape: bcs.enum('Shape', { Point: null, Circle: bcs.u16(), Label: bcs.string() }),
      Table: bcs.map(bcs.string(), bcs.u8()),
    });
    return [v, type.serialize({ ...v, Table: new Map(Object.entries(v.Table)) }).toBytes()];
  },
  scale() {
    const s = scale, v = { ...record(), ...signed(), Small: unsigned(64), Large: unsigned(pick(30, 128, 536)) };
    const type = s.Struct({
      Flag: s.bool, U8: s.u8, U16: s.u16, U32: s.u32, U64: s.u64, U128: s.u128, Text: s.str,
      Key: s.Vector(s.u8, 4), Data: s.Vector(s.u8), Numbers: s.Vector(s.u16), Maybe: s.Option(s.u32),
      Nested: s.Vector(s.Vector(s.str)), Shape: s.Enum({ Point: s._void, Circle: s.u16, Label: s.str }),
      I8: s.i8, I16: s.i16, I32: s.i32, I64: s.i64, Small: s.compact, Large: s.compact,
    });
    const [tag, value] = variant(v);
    return [v, type.enc({ ...v, Maybe: v.Maybe ?? undefined, Shape: { tag, value } })];
  },
  bincode() {
    const b = bincode, v = { ...record(), ...signed(), F32: below(1000) / 8, F64: -below(1e9) / 7 };
    const type = b.Struct({
      Flag: b.bool, U8: b.u8, U16: b.u16, U32: b.u32, U64: b.u64, U128: b.u128, Text: b.String,
      Key: b.Array(b.u8, 4), Data: b.Vec(b.u8), Numbers: b.Vec(b.u16), Maybe: b.Option(b.u32), Nested: b.Vec(b.Vec(b.String)),
      Shape: b.Enum({ Point: b._(0), Circle: b._(1, b.Tuple(b.u16)), Label: b._(2, b.Tuple(b.String)) }),
      I8: b.i8, I16: b.i16, I32: b.i32, I64: b.i64, F32: b.f32, F64: b.f64,
    });
    const [name, value] = variant(v), buffer = new ArrayBuffer(4096);
    const Shape = name === 'Point' ? b.$(name) : b.$(name, [value]);
    const size = b.encode(type, { ...v, Shape }, buffer, 0, { endian: 'little', intEncoding: 'fixed' });
    return [v, new Uint8Array(buffer, 0, size)];
  },
};

for (const [format, make] of Object.entries(formats)) {
  for (let i = 0; i < 30; i++) {
    const [value, encoding] = make();
    const line = JSON.stringify({ format, hex: Buffer.from(encoding).toString('hex'), value }, (_, x) => (typeof x === 'bigint' ? `#${x}` : x));
    console.log(line.replace(/"#(-?\d+)"/g, '$1'));
  }
}
