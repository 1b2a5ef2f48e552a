import { useState } from "preact/hooks";
import { t } from "../i18n";
import { Link } from "./link";

/** A token or a link that is shown only once. Pages served over plain http have no clipboard. */
export function Secret({ id, about, text }: { id: string; about: string; text: string }) {
  const [copied, setCopied] = useState("");
  if (!text) return null;
  return (
    <p class="banner success">
      {about}{" "}
      <code id={id} class="secret">
        {text}
      </code>{" "}
      {navigator.clipboard && (
        <Link onClick={() => navigator.clipboard.writeText(text).then(() => setCopied(text))}>
          {copied === text ? t("Copied") : t("Copy")}
        </Link>
      )}
    </p>
  );
}
