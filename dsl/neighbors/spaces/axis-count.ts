import { warn } from "../../common/warn";
import { counted } from "../../common/wording";

/** How many axes to keep when `nComponents` were asked for. */
export function axisCount(nComponents: number, available: number): number {
  if (nComponents > available)
    warn({
      code: "few-axes",
      text: `nComponents is ${nComponents}, but these data give only ${counted(available, "axis", "axes")}, so all are used.`,
    });
  return Math.min(nComponents, available);
}
