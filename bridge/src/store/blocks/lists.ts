// Lists that grow, outside the JavaScript heap. A view of one stays true as it is added to.
import type { Names } from './block';

export class NumberList {
  length = 0;
  private values = new Float64Array(8);

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  view(): Float64Array {
    return this.values.subarray(0, this.length);
  }
}

export class WholeList {
  length = 0;
  private values = new Uint32Array(16);

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new Uint32Array(2 * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  view(): Uint32Array {
    return this.values.subarray(0, this.length);
  }
}

export class NameList {
  /** Of the distinct names. */
  letters = 0;
  private readonly codes = new WholeList();
  private readonly names: Array<string | null> = [];
  private readonly codeOf = new Map<string | null, number>();

  push(name: string | null): void {
    let code = this.codeOf.get(name);
    if (code === undefined) {
      this.codeOf.set(name, (code = this.names.push(name) - 1));
      this.letters += name?.length ?? 0;
    }
    this.codes.push(code);
  }

  view(): Names {
    return { names: this.names, codes: this.codes.view() };
  }
}
