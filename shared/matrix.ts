/** A dense matrix, row-major: element (i, j) is `values[i * columns + j]`. */
export interface Matrix {
  rows: number;
  columns: number;
  values: Float64Array;
}

export function zeros(rows: number, columns: number): Matrix {
  return { rows, columns, values: new Float64Array(rows * columns) };
}

/** A matrix that worker threads read without a copy. */
export function sharedZeros(rows: number, columns: number): Matrix {
  return { rows, columns, values: new Float64Array(new SharedArrayBuffer(8 * rows * columns)) };
}

export function singleRow(values: ArrayLike<number>): Matrix {
  return { rows: 1, columns: values.length, values: Float64Array.from(values) };
}

/** A view of row i: writing to it changes the matrix. */
export function rowOf({ columns, values }: Matrix, i: number): Float64Array {
  return values.subarray(i * columns, (i + 1) * columns);
}

export function columnOf({ rows, columns, values }: Matrix, j: number): Float64Array {
  const column = new Float64Array(rows);
  for (let i = 0; i < rows; i++) column[i] = values[i * columns + j]!;
  return column;
}

export function columnsOf(matrix: Matrix): Float64Array[] {
  return indices(matrix.columns).map((j) => columnOf(matrix, j));
}

export function fromColumns(columns: readonly ArrayLike<number>[], rows = columns[0]?.length ?? 0): Matrix {
  const matrix = zeros(rows, columns.length);
  columns.forEach((column, j) => {
    for (let i = 0; i < rows; i++) matrix.values[i * columns.length + j] = column[i]!;
  });
  return matrix;
}

export function fromRows(rows: readonly ArrayLike<number>[], columns = rows[0]?.length ?? 0): Matrix {
  const matrix = zeros(rows.length, columns);
  rows.forEach((row, i) => {
    matrix.values.set(row, i * columns);
  });
  return matrix;
}

export function selectRows({ columns, values }: Matrix, rows: ArrayLike<number>): Matrix {
  const selected = zeros(rows.length, columns);
  for (let i = 0; i < rows.length; i++) {
    const from = rows[i]! * columns;
    for (let j = 0; j < columns; j++) selected.values[i * columns + j] = values[from + j]!;
  }
  return selected;
}

export function selectColumns({ rows, columns, values }: Matrix, kept: readonly number[]): Matrix {
  const selected = zeros(rows, kept.length);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < kept.length; j++) selected.values[i * kept.length + j] = values[i * columns + kept[j]!]!;
  }
  return selected;
}

export function joinColumns(left: Matrix, right: Matrix): Matrix {
  const joined = zeros(left.rows, left.columns + right.columns);
  for (let i = 0, at = 0; i < left.rows; i++) {
    for (let j = 0; j < left.columns; j++) joined.values[at++] = left.values[i * left.columns + j]!;
    for (let j = 0; j < right.columns; j++) joined.values[at++] = right.values[i * right.columns + j]!;
  }
  return joined;
}

export function indices(count: number): number[] {
  const all = new Array<number>(count);
  for (let i = 0; i < count; i++) all[i] = i;
  return all;
}

/** At most `most` of the items, evenly spaced. */
export function thinned<T>(items: ArrayLike<T>, most: number): T[] {
  const count = Math.min(most, items.length);
  const kept = new Array<T>(count);
  for (let i = 0; i < count; i++) kept[i] = items[Math.floor((i * items.length) / count)]!;
  return kept;
}
