// The steps of a QRP trace: `ID LITERALS 0 ANTECEDENTS 0`. A solver traces all that it learns, so
// only their places are kept, and those that the empty step depends on are read a second time.
#pragma once

#include "id_table.h"

struct QrpStep {
  int64_t id;
  Numbers literals, antecedents;
};

class QrpProof {
 public:
  explicit QrpProof(Scanner scanner) : scanner_(scanner), places_(0, scanner) {
    skip_prefix(scanner);
    QrpStep step;
    // In binary, a zero byte comes before the line with the result.
    while (!scanner.at_end() && !(scanner.binary() && scanner.take('\0'))) {
      if (offsets_.size() == UINT32_MAX) throw std::bad_alloc();
      offsets_.push_back(scanner.offset());
      read(scanner, step);
      if (places_[step.id]) scanner.fail("two steps have the number " + std::to_string(step.id));
      places_.set(step.id, offsets_.size() - 1);
      if (step.literals.empty()) empty_step_ = offsets_.size() - 1;
    }
  }

  // Places count the steps from 1, in the order of the file. 0 is no step.
  uint32_t empty_step() const { return empty_step_; }
  uint32_t place_of(int64_t id) const { return places_[id]; }

  void read(uint32_t place, QrpStep& step) const {
    Scanner scanner = scanner_.from(offsets_[place]);
    read(scanner, step);
  }

  std::string name(uint32_t place) const {
    return scanner_.step_at(scanner_.from(offsets_[place]).natural(), offsets_[place]);
  }

  // By place, whether the empty step depends on it.
  std::vector<bool> needed() const {
    std::vector<bool> needed(empty_step_ + size_t(1));
    needed[empty_step_] = true;
    QrpStep step;
    for (uint32_t place = empty_step_; place > 0; place--) {
      if (!needed[place]) continue;
      read(place, step);
      for (int64_t id : step.antecedents) {
        if (!place_of(id) || place_of(id) >= place)
          throw Invalid{name(place) + " uses step " + std::to_string(id) +
                        ", which does not come before it"};
        needed[place_of(id)] = true;
      }
    }
    return needed;
  }

 private:
  // The trace repeats the prefix, but only the instance's own counts.
  static void skip_prefix(Scanner& scanner) {
    for (Scanner ahead = scanner; !scanner.binary() || ahead.take('\0'); scanner = ahead) {
      if (!ahead.take('a') && !ahead.take('e')) return;
      ahead.skip_list();
    }
  }

  static void read(Scanner& scanner, QrpStep& step) {
    step.id = scanner.natural();
    scanner.list(step.literals);
    step.antecedents.clear();
    while (int64_t id = scanner.natural()) step.antecedents.push_back(id);
  }

  Scanner scanner_;
  IdTable places_;
  std::vector<size_t> offsets_{0};
  uint32_t empty_step_ = 0;
};
