import { NumberList, WholeList } from '../store/blocks/lists';

/** Many series' values in one list, each linked to its series' last. Adding one writes only to the end of the list. */
export class LooseValues {
  private readonly values = new NumberList();
  private readonly earlier = new WholeList();

  get length(): number {
    return this.values.length;
  }

  /** Gives the chain that ends with this value. Chain 0 is empty. */
  add(chain: number, value: number): number {
    this.values.push(value);
    this.earlier.push(chain);
    return this.length;
  }

  /** In the order in which they were added. */
  of(chain: number): number[] {
    const [values, earlier] = [this.values.view(), this.earlier.view()];
    const found: number[] = [];
    for (let link = chain; link !== 0; link = earlier[link - 1]!) found.push(values[link - 1]!);
    return found.reverse();
  }
}
