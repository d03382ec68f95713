// check_proof INSTANCE PROOF
//
// Prints `c REASON`, then `s VERIFIED`, `s NOT VERIFIED`, `s UNSUPPORTED` or `s UNKNOWN`.
// If it prints several such reports, the last one counts.

#include "detect.h"
#include "drat.h"
#include "lrat.h"
#include "tracecheck.h"

namespace {

// Returns the name of the proof's format, or throws.
const char* check(std::string_view instance, std::string_view proof) {
  std::optional<Formula> formula(instance);
  Layout layout = detect(proof, formula->inputs.size());
  Scanner scanner(proof, layout.binary, layout.start);
  if (layout.format == Format::lrat) {
    LratChecker(*formula).check(scanner);
    return "LRAT";
  }
  if (layout.format == Format::tracecheck) {
    TraceChecker(*formula).check(scanner);
    return "TraceCheck";
  }
  bool allows_rat = layout.format == Format::drat;
  auto fault = DratChecker(*formula, scanner, allows_rat).check_backwards();
  if (!fault) return allows_rat ? "DRAT" : "RUP";
  report("NOT VERIFIED", *fault);
  try {
    formula.emplace(instance);
    fault = DratChecker(*formula, scanner, allows_rat).first_bad_step().value_or(*fault);
  } catch (const std::bad_alloc&) {
    // The step that is known will do.
  }
  throw Invalid{*fault};
}

}  // namespace

int main(int count, char** arguments) {
  try {
    if (count != 3) throw Undecided{"usage: check_proof INSTANCE PROOF"};
    std::string format = check(map_file(arguments[1]), map_file(arguments[2]));
    report("VERIFIED", "the " + format + " proof refutes the instance");
    return 0;
  } catch (const Invalid& invalid) {
    report("NOT VERIFIED", invalid.reason);
    return 1;
  } catch (const Unsupported& unsupported) {
    report("UNSUPPORTED", "proofs that start with `" + unsupported.name + "` are not checked");
  } catch (const Undecided& undecided) {
    report("UNKNOWN", undecided.reason);
  } catch (const std::bad_alloc&) {
    report("UNKNOWN", "the proof checker ran out of memory");
  }
  return 2;
}
