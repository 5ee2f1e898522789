/** Entries that are read as a `for await` loop asks for them. Each loop searches anew. */
export interface Results<Found> extends AsyncIterable<Found> {
  toArray(): Promise<Found[]>;
}

export const results = <Found>(search: () => AsyncGenerator<Found>): Results<Found> => ({
  [Symbol.asyncIterator]: search,
  async toArray() {
    const all: Found[] = [];
    for await (const found of search()) all.push(found);
    return all;
  },
});
