// DPR, DSR, LPR and LSR extend DRAT and LRAT: a witness follows a clause, and starts by repeating
// its first literal. Witnesses are not checked, so such a proof is never called wrong.
#pragma once

#include <algorithm>

#include "outcome.h"

inline bool has_witness(const Numbers& step) {
  return !step.empty() && std::find(step.begin() + 1, step.end(), step[0]) != step.end();
}

inline Unsupported witnesses_unsupported(const std::string& formats) {
  return {"the proof looks like " + formats + ", which hacklab does not check"};
}
