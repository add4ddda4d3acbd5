/** Await it for one page, or iterate over it with `for await` for the rows of that page and all that follow. */
export type Listing<Page, Row> = Promise<Page> & AsyncIterable<Row>;

export function listing<Page extends { cursor?: string }, Row, Options extends { cursor?: string }>(
  field: keyof Page,
  options: Options | undefined,
  load: (options: Options | undefined) => Promise<Page>,
): Listing<Page, Row> {
  const first = load(options);
  return Object.assign(first, {
    async *[Symbol.asyncIterator]() {
      let cursor = options?.cursor;
      let page = await first;
      while (true) {
        yield* page[field] as Row[];
        // The event log always gives a cursor: at its end, the one that it was given.
        if (page.cursor === undefined || page.cursor === cursor) {
          return;
        }
        cursor = page.cursor;
        page = await load({ ...options, cursor } as Options);
      }
    },
  });
}
