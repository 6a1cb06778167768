// The unfinished files of this process, so that a signal which ends it leaves none behind.
#pragma once

namespace brokerage {

/// The path must stay where it is until forget_draft().
void note_draft(const char* path);
void forget_draft(const char* path);

/// For a program's main(). Ctrl-C, a hang-up, a closed pipe and a plain kill still end it, unless they are ignored.
void remove_drafts_on_signals();

}  // namespace brokerage
