import { parse } from '../../shared/language/parse.ts';
import { Random } from '../../workers/numerics/random.ts';
import { Scope } from '../../workers/simulation/language/interpreter.ts';
import { asVector } from '../../workers/simulation/language/values.ts';

export function evaluate(source, seed = 1) {
  const scope = new Scope();
  const program = scope.compile(parse(source));
  const value = program(scope.start(new Random(seed, 'test')));
  return typeof value === 'string' ? value : [...asVector(value)];
}
