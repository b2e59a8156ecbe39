import { Component, type ReactNode } from 'react';
import { Button, messageOf } from '../ui/index.ts';

interface Props {
  /** What it holds, to start a sentence: "The plots". */
  readonly subject: string;
  readonly children: ReactNode;
}

/** A fault in one view leaves the others, and the saving of edits, at work. */
export class ErrorBoundary extends Component<Props, { fault?: string }> {
  override state: { fault?: string } = {};

  static getDerivedStateFromError(cause: unknown) {
    return { fault: messageOf(cause) };
  }

  override render() {
    if (this.state.fault === undefined) return this.props.children;
    return (
      <div className="empty" role="alert">
        <p>{this.props.subject} could not be shown, through a fault in Voltsec. Your work is not affected.</p>
        <code>{this.state.fault}</code>
        <Button onClick={() => this.setState({ fault: undefined })}>Try again</Button>
      </div>
    );
  }
}
