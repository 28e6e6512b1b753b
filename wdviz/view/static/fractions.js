// Exact fractions, for pages that add up rows without Python.

function greatestDivisor(a, b) {
  return b ? greatestDivisor(b, a % b) : a < 0n ? -a : a;
}

export class Fraction {
  constructor(top, bottom = 1n) {
    const divisor = greatestDivisor(BigInt(top), BigInt(bottom)) * (bottom < 0 ? -1n : 1n);
    this.top = BigInt(top) / divisor;
    this.bottom = BigInt(bottom) / divisor;
  }

  /** From "3", "−7/2", "0.25" or "0,25". Null for anything else. */
  static parse(text) {
    const [, sign, whole, mark, rest = ""] = /^([-−]?)\s*(\d*)(?:\s*([/.,])\s*(\d+))?$/.exec(String(text).trim()) ?? [];
    if (whole === undefined || (!whole && mark !== "." && mark !== ",")) return null;
    const [top, bottom] = mark === "/" ? [BigInt(whole), BigInt(rest)] : [BigInt(whole + rest), 10n ** BigInt(rest.length)];
    return bottom ? new Fraction(sign ? -top : top, bottom) : null;
  }

  static sum(values) {
    return values.reduce((total, value) => total.plus(value), new Fraction(0));
  }

  plus({ top, bottom }) {
    return new Fraction(this.top * bottom + top * this.bottom, this.bottom * bottom);
  }

  minus({ top, bottom }) {
    return this.plus({ top: -top, bottom });
  }

  times({ top, bottom }) {
    return new Fraction(this.top * top, this.bottom * bottom);
  }

  /** −1, 0 or 1. */
  compare(other) {
    const { top } = this.minus(other);
    return Number(top > 0n) - Number(top < 0n);
  }

  /** For drawing only. */
  toFloat() {
    return Number(this.top) / Number(this.bottom);
  }

  toString() {
    return `${this.top}${this.bottom === 1n ? "" : `/${this.bottom}`}`.replace("-", "−");
  }
}
