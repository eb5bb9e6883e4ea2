import { useEffect, useState } from 'react';
import type { FileHandle } from '../../shared/contract/files.ts';
import type { ImportPreview, ImportSource } from '../../shared/contract/tables.ts';
import { isCancellation, messageOf } from '../../shared/errors.ts';
import type { Observations } from '../../shared/tables/observations.ts';
import type { Attempt, ReadFault } from '../../shared/tables/preview.ts';
import type { Detected, ReadOptions } from '../../shared/tables/reading.ts';
import { api, showFailure } from '../api/client.ts';

/** What is to be imported: files, or else pasted text. */
export type Chosen = FileHandle[] | string;

const TYPING_MILLISECONDS = 250;

/** No extension is ruled out: a file's kind is told from its contents. */
export async function chooseFiles(
  title: string,
  mode: 'file' | 'files',
  use: (files: FileHandle[]) => void,
): Promise<void> {
  const files = await api('files.choose', { mode, title }).catch(showFailure);
  if (files?.length) use(files);
}

function sourcesOf(chosen: Chosen): ImportSource[] {
  if (typeof chosen !== 'string') return chosen.map(({ id }) => ({ fileId: id }));
  return chosen.trim() ? [{ text: chosen }] : [];
}

export interface Reading<Value> {
  chosen: Chosen;
  choose(chosen: Chosen): void;
  options: ReadOptions;
  set(change: ReadOptions): void;
  busy: boolean;
  /** Whether the user should be offered to name the columns. */
  unnamed: boolean;
  /** Stays while the files are read again, so that the controls do not jump. */
  detected?: Detected;
  value?: Value;
  fault?: ReadFault;
}

/** Reads what is chosen, and again whenever it, an option or `dependsOn` changes. */
function useReading<Value>(
  [chosen, choose]: [Chosen, (chosen: Chosen) => void],
  read: (sources: ImportSource[], options: ReadOptions) => Promise<Attempt<Value>>,
  dependsOn?: string,
): Reading<Value> {
  const [options, setOptions] = useState<ReadOptions>({});
  const [answer, setAnswer] = useState<{ to: string; attempt: Attempt<Value> }>();
  const sources = sourcesOf(chosen);
  const question = JSON.stringify([sources, options, dependsOn]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: `question` stands for all that the reading depends on
  useEffect(() => {
    if (sources.length === 0) return setAnswer(undefined);
    let live = true;
    const ask = async (): Promise<void> => {
      const attempt = await read(sources, options).catch((error) => ({
        detected: { notes: [] },
        fault: { message: isCancellation(error) ? 'Reading was stopped.' : messageOf(error) },
      }));
      if (live) setAnswer({ to: question, attempt });
    };
    const timer = setTimeout(ask, answer ? TYPING_MILLISECONDS : 0);
    return () => {
      live = false;
      clearTimeout(timer);
      setAnswer((last) => last && { ...last, to: '' });
    };
  }, [question]);
  const current = answer?.to === question;
  return {
    ...(current && answer.attempt),
    detected: answer?.attempt.detected,
    chosen,
    choose,
    options,
    set: (change) => setOptions({ ...options, ...change }),
    unnamed: answer?.attempt.detected.header === false,
    busy: sources.length > 0 && !current,
  };
}

export function useTableReading(first: Chosen, oneScenario: boolean): Reading<ImportPreview> {
  useEffect(() => () => void api('import.discard', {}).catch(showFailure), []);
  return useReading(useState(first), (sources, options) => api('import.read', { sources, options, oneScenario }));
}

export function useObservedReading(
  chosen: Chosen,
  choose: (chosen: Chosen) => void,
  known: string[],
): Reading<Observations> {
  const reading = useReading(
    [chosen, choose],
    ([source], options) => api('import.observed', { source: source!, options, known }),
    known.join('\n'),
  );
  // Names may stand beside the values, with no header at all.
  return { ...reading, unnamed: reading.fault?.option === 'names' };
}
