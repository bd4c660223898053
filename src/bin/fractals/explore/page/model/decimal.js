// Decimal numbers of any length. Coordinates live only in these, and in text.

/** A number's sign, its digits before and after the point, and its power of ten. */
const SPELLING = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,6}))?$/i;

/** The number `digits * 10 ** exponent`. */
export class Decimal {
  /**
   * @param {bigint} digits
   * @param {number} exponent
   */
  constructor(digits, exponent) {
    this.digits = digits;
    this.exponent = digits === 0n ? 0 : exponent;
  }

  /**
   * Reads text such as `-0.75` or `1e20`, or takes a distance or a ratio on the screen.
   * @param {string | number} value
   * @returns {Decimal}
   */
  static of(value) {
    const parts = SPELLING.exec(String(value));
    if (!parts) throw new RangeError("expected a number, such as 0.5 or 1e-20");
    const [, sign, whole, fraction, power = "0"] = parts;
    return new Decimal(BigInt(sign + whole + fraction), Number(power) - fraction.length);
  }

  /**
   * @param {string} text
   * @returns {boolean} whether `of` can read it
   */
  static isValid(text) {
    return SPELLING.test(text);
  }

  /** @returns {number} the power of ten just above the first digit */
  get magnitude() {
    return String(this.digits).replace("-", "").length + this.exponent;
  }

  /** @param {Decimal} other @returns {Decimal} */
  plus(other) {
    const place = Math.min(this.exponent, other.exponent);
    return new Decimal(this.roundedAt(place).digits + other.roundedAt(place).digits, place);
  }

  /** @param {Decimal} other @returns {Decimal} */
  minus(other) {
    return this.plus(new Decimal(-other.digits, other.exponent));
  }

  /** @param {Decimal} other @returns {Decimal} */
  times(other) {
    return new Decimal(this.digits * other.digits, this.exponent + other.exponent);
  }

  /** @param {Decimal} other @returns {Decimal} the quotient, to 20 digits */
  over(other) {
    const extra = 22 + other.magnitude - other.exponent;
    const digits = (this.digits * 10n ** BigInt(extra)) / other.digits;
    return new Decimal(digits, this.exponent - other.exponent - extra).rounded(20);
  }

  /** @param {number} place @returns {Decimal} the nearest multiple of `10 ** place` */
  roundedAt(place) {
    const unit = 10n ** BigInt(Math.abs(place - this.exponent));
    if (place <= this.exponent) return new Decimal(this.digits * unit, place);
    return new Decimal((this.digits + (this.digits < 0n ? -unit : unit) / 2n) / unit, place);
  }

  /** @param {number} digits how many to keep @returns {Decimal} */
  rounded(digits) {
    return this.roundedAt(this.magnitude - digits);
  }

  /** @returns {number} the logarithm of a positive number */
  log10() {
    const short = this.rounded(15);
    return Math.log10(Number(short.digits)) + short.exponent;
  }

  /** @returns {number} for distances and ratios on the screen only */
  toNumber() {
    return Number(`${this.digits}e${this.exponent}`);
  }

  /** @returns {string} plain where that needs few padding zeros, and else with an exponent */
  toString() {
    if (this.digits === 0n) return "0";
    const { magnitude } = this;
    const sign = this.digits < 0n ? "-" : "";
    const digits = String(this.digits).replace(/^-|0+$/g, "");
    /** @type {(text: string, at: number) => string} */
    const pointed = (text, at) => sign + text.slice(0, at) + (text.length > at ? `.${text.slice(at)}` : "");
    if (magnitude < -5 || magnitude > 6) return `${pointed(digits, 1)}e${magnitude - 1}`;
    if (magnitude > 0) return pointed(digits.padEnd(magnitude, "0"), magnitude);
    return pointed("0".repeat(1 - magnitude) + digits, 1);
  }
}

/**
 * @param {string} zoom
 * @returns {number} its depth: the zoom's logarithm to the base 10
 */
export function depthOf(zoom) {
  return Decimal.of(zoom).log10();
}
