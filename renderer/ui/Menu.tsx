import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';

export type MenuItem = [text: string, act: () => void];

/** `children` is the button that opens the menu. */
export function Menu({ items, children }: { items: MenuItem[]; children: ReactElement }): ReactElement {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{children}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align="start" sideOffset={4}>
          {items.map(([text, act]) => (
            <DropdownMenu.Item key={text} onSelect={act}>
              {text}
            </DropdownMenu.Item>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
