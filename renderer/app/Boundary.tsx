import { Component, type ReactNode } from 'react';
import { messageOf } from '../../shared/errors.ts';
import { Button } from '../ui/Button.tsx';
import { Notice } from '../ui/panels.tsx';

/** Keeps the sidebar alive when a page cannot be drawn, as with a damaged stored result. */
export class Boundary extends Component<{ children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === undefined) return this.props.children;
    return (
      <div className="page">
        <Notice tone="error" action={<Button onClick={() => this.setState({ failure: undefined })}>Try again</Button>}>
          This page could not be shown ({this.state.failure}). Your work is saved.
        </Notice>
      </div>
    );
  }
}
