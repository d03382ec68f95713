// check_proof INSTANCE PROOF [true | false]
//
// The last word is the claim about a QBF. Without it, the claim is that a CNF is unsatisfiable.
// Prints `f FACT`, `c REASON`, then `s VERIFIED`, `s NOT VERIFIED`, `s UNSUPPORTED` or `s UNKNOWN`.
// If it prints several such reports, the last one counts.

#include "detect.h"
#include "drat.h"
#include "lrat.h"
#include "qrp.h"
#include "resolution.h"
#include "tracecheck.h"

namespace {

void check_drat(std::string_view instance, std::optional<Formula>& formula, Scanner scanner,
                Format format) {
  auto fault = DratChecker(*formula, scanner, format).check_backwards();
  if (!fault) return;
  // The verdict goes out now, in case a limit ends the search for an earlier bad step.
  if (scanner.binary() || !doubt_about(scanner.bytes())) report("NOT VERIFIED", fault->reason);
  try {
    formula.emplace(instance);
    fault = DratChecker(*formula, scanner, format).first_bad_step().value_or(*fault);
  } catch (const std::bad_alloc&) {
    // The step that is known will do.
  }
  throw *fault;
}

// Returns the name of the proof's format, or throws.
const char* check(std::string_view instance, std::string_view proof, std::string_view claim) {
  std::optional<Formula> formula(instance);
  auto [format, coding, start] = detect(proof, formula->inputs.size());
  if (!claim.empty() && format != Format::qrp)
    throw Unsupported{"for a QBF, hacklab checks only proofs in the QRP format"};
  Scanner scanner(proof, coding, start);
  try {
    if (format == Format::lrat) LratChecker(*formula, scanner).check();
    else if (format == Format::tracecheck) TraceChecker(*formula).check(scanner);
    else if (format == Format::qrp) QrpChecker(*formula, scanner, claim == "true").check();
    else if (format == Format::res || format == Format::rpt)
      ResolutionChecker(*formula, scanner, format == Format::res).check();
    else check_drat(instance, formula, scanner, format);
  } catch (const Invalid&) {
    bool is_guessed = coding == Coding::text && start == 0 && format != Format::qrp;
    if (auto doubt = is_guessed ? doubt_about(proof) : std::nullopt) throw Unsupported{*doubt};
    throw;
  }
  return FORMAT_NAMES[size_t(format)];
}

}  // namespace

int main(int count, char** arguments) {
  try {
    if (count < 3) throw Undecided{"usage: check_proof INSTANCE PROOF [true | false]"};
    std::string claim = count > 3 ? arguments[3] : "";
    std::string format = check(map_file(arguments[1]), map_file(arguments[2]), claim);
    std::string shown = claim.empty() ? "unsatisfiable" : claim;
    report("VERIFIED", "the " + format + " proof shows that the formula is " + shown);
    return 0;
  } catch (const Invalid& invalid) {
    report("NOT VERIFIED", invalid.reason, invalid.fact);
    return 1;
  } catch (const Unsupported& unsupported) {
    report("UNSUPPORTED", unsupported.reason);
  } catch (const Undecided& undecided) {
    report("UNKNOWN", undecided.reason);
  } catch (const std::bad_alloc&) {
    report("UNKNOWN", "the proof checker ran out of memory");
  }
  return 2;
}
