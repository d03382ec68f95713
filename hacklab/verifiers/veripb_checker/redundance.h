// The rule `red`: a constraint may be added if a witness repairs every solution that breaks it.
#pragma once

#include "database.h"
#include "reader.h"

class Witness {
 public:
  // Reads `x1 -> 0 x2 -> ~x3`, in which the arrows are optional.
  explicit Witness(Reader& reader) {
    while (!reader.at_end()) {
      Literal from = reader.literal();
      reader.accept("->");
      Literal to = reader.accept("1") ? ONE : reader.accept("0") ? negated(ONE) : reader.literal();
      if (!images.try_emplace(from, to).second) throw Invalid{"the witness maps a variable twice"};
      images[negated(from)] = negated(to);
    }
  }

  bool touches(const Constraint& c) const {
    auto is_mapped = [&](const Term& term) { return images.count(term.literal); };
    return std::any_of(c.terms.begin(), c.terms.end(), is_mapped);
  }

  bool touches_first(size_t variables) const {
    auto is_early = [&](auto image) { return variable(image.first) < variables; };
    return std::any_of(images.begin(), images.end(), is_early);
  }

  Constraint applied_to(const Constraint& c) const {
    Constraint image{{}, c.degree};
    for (const Term& term : c.terms) {
      auto found = images.find(term.literal);
      Literal literal = found == images.end() ? term.literal : found->second;
      if (literal == ONE) image.degree -= term.weight;
      else if (literal != negated(ONE)) image.terms.push_back({term.weight, literal});
    }
    return normalised(std::move(image));
  }

  Id first_use(const Database& database) const {
    Id first = UINT32_MAX;
    for (auto [from, to] : images) first = std::min(first, database.first_use(from));
    return first;
  }

 private:
  static constexpr Literal ONE = UINT32_MAX;
  std::unordered_map<Literal, Literal> images;
};

// Whether the goal is trivial, is implied by one premise, or follows by unit propagation.
inline bool follows(Database& database, const Constraint& assumed, const Constraint& goal) {
  if (implies(assumed, goal)) return true;
  Constraint opposite = negation(goal);
  return database.refutes({&assumed, &opposite}, [&] {
    Constraint rest = restricted(goal, database.values);
    if (implies(restricted(assumed, database.values), rest)) return true;
    for (Id id = database.last_id(); id; id--)
      if (const Constraint* premise = database.find(id))
        if (implies(restricted(*premise, database.values), rest)) return true;
    return false;
  });
}

// `objective` is `cost >= 0`. Its variables are numbered first, and there are `in_objective`.
inline void check_redundance(Database& database, const Constraint& added, const Witness& witness,
                             const Constraint& objective, size_t in_objective) {
  Constraint broken = negation(added);
  if (!follows(database, broken, witness.applied_to(added)))
    throw Invalid{"the witness does not make the new constraint true"};
  for (Id id = witness.first_use(database); id <= database.last_id(); id++) {
    const Constraint* old = database.find(id);
    if (old && witness.touches(*old) && !follows(database, broken, witness.applied_to(*old)))
      throw Invalid{"the witness may make constraint " + std::to_string(id) + " false"};
  }
  if (!witness.touches_first(in_objective)) return;
  Constraint no_worse = reversed(witness.applied_to(objective), 0);
  no_worse.terms.insert(no_worse.terms.end(), objective.terms.begin(), objective.terms.end());
  no_worse.degree += objective.degree;
  if (!follows(database, broken, normalised(std::move(no_worse))))
    throw Invalid{"the witness may make the objective worse"};
}
