import { useEffect, useState } from "preact/hooks";

export type MenuItem = [title: string, action: () => void];

export function Menu({ title, items }: { title: string; items: MenuItem[] }) {
  const [open, setOpen] = useState(false);
  useEffect(() => {
    if (!open) return;
    const close = () => setOpen(false);
    addEventListener("click", close);
    return () => removeEventListener("click", close);
  }, [open]);
  return (
    <div class="menu">
      <button
        type="button"
        aria-haspopup="menu"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        {title}
      </button>
      {open && (
        <div role="menu">
          {items.map(([name, action]) => (
            <button type="button" role="menuitem" key={name} onClick={action}>
              {name}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
