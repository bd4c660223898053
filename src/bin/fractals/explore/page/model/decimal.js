// Decimal numbers of any length. Coordinates are kept only in these and in text, never in doubles.

/** A number's sign, its digits before and after the point, and its power of ten. */
const SPELLING = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,6}))?$/i;

/** The significant digits of a quotient. */
const QUOTIENT_DIGITS = 20;

/** The significant digits that a double holds exactly. */
const DOUBLE_DIGITS = 15;

/** A number is written without an exponent if its magnitude is within these. */
const LEAST_PLAIN_MAGNITUDE = -5;
const MOST_PLAIN_MAGNITUDE = 6;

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
   * Reads text such as `-0.75` or `1e20`, or converts a double.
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
   * @returns {boolean} whether `of` can read the text
   */
  static isValid(text) {
    return SPELLING.test(text);
  }

  /** @returns {number} the exponent of the power of ten just above the first digit: 3 for 123 */
  get magnitude() {
    return String(this.digits).replace("-", "").length + this.exponent;
  }

  /**
   * @param {Decimal} other
   * @returns {Decimal}
   */
  plus(other) {
    const place = Math.min(this.exponent, other.exponent);
    return new Decimal(this.roundedAt(place).digits + other.roundedAt(place).digits, place);
  }

  /**
   * @param {Decimal} other
   * @returns {Decimal}
   */
  minus(other) {
    return this.plus(new Decimal(-other.digits, other.exponent));
  }

  /**
   * @param {Decimal} other
   * @returns {Decimal}
   */
  times(other) {
    return new Decimal(this.digits * other.digits, this.exponent + other.exponent);
  }

  /**
   * @param {Decimal} other
   * @returns {Decimal} the quotient, to `QUOTIENT_DIGITS` digits
   */
  over(other) {
    const divisorDigits = other.magnitude - other.exponent;
    const extra = QUOTIENT_DIGITS + 2 + divisorDigits; // with two guard digits
    const digits = (this.digits * 10n ** BigInt(extra)) / other.digits;
    return new Decimal(digits, this.exponent - other.exponent - extra).rounded(QUOTIENT_DIGITS);
  }

  /**
   * @param {number} place
   * @returns {Decimal} the nearest multiple of `10 ** place`
   */
  roundedAt(place) {
    const unit = 10n ** BigInt(Math.abs(place - this.exponent));
    if (place <= this.exponent) return new Decimal(this.digits * unit, place);
    const halfAwayFromZero = (this.digits < 0n ? -unit : unit) / 2n;
    return new Decimal((this.digits + halfAwayFromZero) / unit, place);
  }

  /**
   * @param {number} digits how many significant digits to keep
   * @returns {Decimal}
   */
  rounded(digits) {
    return this.roundedAt(this.magnitude - digits);
  }

  /** @returns {number} the logarithm to the base 10. The number must be positive. */
  log10() {
    const short = this.rounded(DOUBLE_DIGITS);
    return Math.log10(Number(short.digits)) + short.exponent;
  }

  /**
   * @returns {number} the nearest double, which serves only for distances and ratios on the screen
   */
  toNumber() {
    return Number(`${this.digits}e${this.exponent}`);
  }

  /**
   * @returns {string} the number as text, with an exponent if it would otherwise need many zeros
   */
  toString() {
    if (this.digits === 0n) return "0";
    const { magnitude } = this;
    const sign = this.digits < 0n ? "-" : "";
    const digits = String(this.digits).replace(/^-|0+$/g, "");
    if (magnitude < LEAST_PLAIN_MAGNITUDE || magnitude > MOST_PLAIN_MAGNITUDE) {
      return `${sign}${withPoint(digits, 1)}e${magnitude - 1}`;
    }
    if (magnitude > 0) return sign + withPoint(digits.padEnd(magnitude, "0"), magnitude);
    return sign + withPoint("0".repeat(1 - magnitude) + digits, 1);
  }
}

/**
 * @param {string} digits
 * @param {number} before how many digits go before the point
 * @returns {string} the digits with a decimal point, if any are left to follow it
 */
function withPoint(digits, before) {
  return digits.length > before ? `${digits.slice(0, before)}.${digits.slice(before)}` : digits;
}

/**
 * @param {string} zoom
 * @returns {number} the zoom's *depth*: its logarithm to the base 10
 */
export function depthOf(zoom) {
  return Decimal.of(zoom).log10();
}
