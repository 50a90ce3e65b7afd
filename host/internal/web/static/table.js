// What the server says of the file: how it was read, and what its tables hold.

import { following } from "./server.js";
import { get, list } from "./state.js";

export const reading = following("read", () => ({ input: get("input") ?? {}, accept: list("accept") }));

// The values of a column depend on no filter, and all sheets are wanted.
const shaping = ["header_row", "skip_rows", "transpose", "encoding"];
const contents = following("previews", () => ({ input: Object.fromEntries(shaping.map((key) => [key, get(`input.${key}`)])) }));

export const isLoaded = () => contents().isCurrent;

export const sheets = () => contents().previews ?? [];

const isSame = (a, b) => a.toLowerCase() === b.toLowerCase();

// With no sheet chosen, it is the first that was read.
function sheet() {
  const name = get("input.sheet") ?? reading().readings?.[0]?.sheet ?? "";
  return sheets().find((each) => isSame(each.sheet ?? "", name)) ?? sheets()[0];
}

export const columns = () => sheet()?.columns ?? [];

// The columns that a setting can name by their heading.
export const headed = () => columns().filter((column) => column.tally || column.partial);

export const columnNamed = (name) => headed().find((column) => isSame(column.name, name));

export const hasValue = (column, text) => Boolean(column.tally?.some((value) => isSame(value.text, text)));
