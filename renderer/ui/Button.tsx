import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactElement } from 'react';

interface ButtonProps extends ComponentProps<'button'> {
  variant?: 'primary' | 'plain' | 'quiet' | 'danger';
  icon?: LucideIcon;
}

export function Button({ variant = 'plain', icon: Icon, children, ...props }: ButtonProps): ReactElement {
  return (
    <button type="button" className={`button ${variant}`} {...props}>
      {Icon && <Icon size={16} aria-hidden />}
      {children}
    </button>
  );
}

export function IconButton({
  icon: Icon,
  label,
  ...props
}: ComponentProps<'button'> & { icon: LucideIcon; label: string }): ReactElement {
  return (
    <button type="button" className="button quiet icon" aria-label={label} title={label} {...props}>
      <Icon size={16} aria-hidden />
    </button>
  );
}
