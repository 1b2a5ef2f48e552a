import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../i18n";
import { Link } from "./link";

interface Props {
  title: string;
  wide?: boolean;
  onClose: () => void;
  children: ComponentChildren;
}

export function Dialog({ title, wide, onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class={wide ? "card wide" : "card"} aria-label={title} onClose={onClose}>
      <div class="heading">
        <h2>{title}</h2>
        <Link onClick={onClose}>{t("Close")}</Link>
      </div>
      {children}
    </dialog>
  );
}
