import { t } from "../i18n";
import type { Problem } from "../types";
import { Link } from "./link";

interface Props {
  problem?: Problem | null;
  onShow?: (element: string | null, pointer: string) => void;
}

export function Problems({ problem, onShow }: Props) {
  if (!problem) return null;
  const whole = { detail: problem.detail, element: null, pointer: "" };
  return (
    <ul class="problems" role="alert">
      {(problem.errors.length ? problem.errors : [whole]).map(({ detail, element, pointer }) => (
        <li key={detail}>
          {detail}{" "}
          {onShow && (element !== null || /^\/(settings|cases)/.test(pointer)) && (
            <Link onClick={() => onShow(element, pointer)}>{t("Show")}</Link>
          )}
        </li>
      ))}
    </ul>
  );
}
