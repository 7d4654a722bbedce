import type { Ajv, ErrorObject } from "ajv";
import { load } from "../../../system/load.js";
import { copyOf, dialectOf, namedDialect, pointerOf, subschemasOf } from "./walk.js";

export interface Validator {
  errorsOf(data: unknown): ErrorObject[];
  /** Groups the errors of a failed `anyOf` or `oneOf` by branch. */
  branchesOf(failure: ErrorObject): ErrorObject[][];
}

const VALIDATORS = {
  "draft-07": () => load("ajv").Ajv,
  "2019-09": () => load("ajv/dist/2019.js").Ajv2019,
  "2020-12": () => load("ajv/dist/2020.js").Ajv2020,
};
const ROOT = "runparams-parameter";

function decimalOf(number: number): [digits: bigint, exponent: number] {
  const [mantissa = "", exponent] = number.toExponential().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

/** Uses decimal arithmetic, because in floating point 19.99 is not a multiple of 0.01. */
function isMultiple(step: number, number: number): boolean {
  const [[digits, exponent], [stepDigits, stepExponent]] = [decimalOf(number), decimalOf(step)];
  const scale = (power: number): bigint => 10n ** BigInt(power - Math.min(exponent, stepExponent));
  return (digits * scale(exponent)) % (stepDigits * scale(stepExponent)) === 0n;
}

/** Throws if the schema is wrong. */
export function createValidator(original: object): Validator {
  const root = copyOf(original);
  const parts = subschemasOf(root);
  const ajv = new (VALIDATORS[dialectOf(root)]())({
    allErrors: true,
    verbose: true,
    strict: false,
    ownProperties: true,
    logger: false,
  });
  // ajv accepts only one spelling of each `$schema`, and `$async` would make it return a promise.
  if (namedDialect(root)) delete root.$schema;
  for (const { schema } of parts) delete schema.$async;
  if (parts.some(({ schema }) => "format" in schema))
    (load("ajv-formats") as unknown as (ajv: Ajv) => void)(ajv);
  ajv.removeKeyword("multipleOf");
  ajv.addKeyword({ keyword: "multipleOf", type: "number", errors: false, validate: isMultiple });
  ajv.addSchema(root, ROOT);

  const paths = new Map<unknown, readonly string[]>(
    parts.map(({ schema, path }) => [schema, path]),
  );
  const errorsAt = (reference: string, data: unknown): ErrorObject[] => {
    const validate = ajv.getSchema(reference);
    return !validate || validate(data) ? [] : (validate.errors ?? []);
  };
  return {
    errorsOf: (data) => errorsAt(ROOT, data),
    branchesOf({ keyword, schema, parentSchema, data, instancePath }) {
      const path = paths.get(parentSchema);
      if (!path || !Array.isArray(schema)) return [];
      return schema.map((_, index) =>
        errorsAt(ROOT + pointerOf([...path, keyword, String(index)]), data).map((failure) => ({
          ...failure,
          instancePath: instancePath + failure.instancePath,
        })),
      );
    },
  };
}
