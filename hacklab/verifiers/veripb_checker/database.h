// The constraints of a proof, by their ids, and unit propagation on them.
//
// Most steps follow from the clauses and the last few other constraints. So those are tried first,
// and the others get their counters only when a step needs them. Many are deleted before that.
#pragma once

#include "constraint.h"

using Id = uint32_t;  // from 1

class Database {
 public:
  // What the constraints force by themselves, and inside `refutes` what else has been assumed.
  Values values;

  Id last_id() const { return entries.size() - 1; }
  const Constraint* find(Id id) const { return entries[id] ? &entries[id]->constraint : nullptr; }

  // No constraint with a lower id names the variable.
  Id first_use(Literal literal) const { return first_uses[variable(literal)]; }

  void make_room(size_t variables) {
    if (variables <= first_uses.size()) return;
    first_uses.resize(variables, UINT32_MAX);
    values.resize(2 * variables);
    watches.resize(2 * variables);
    occurrences.resize(2 * variables);
    reasons.resize(variables);
  }

  void add(Constraint constraint) {
    Id id = entries.size();
    for (const Term& term : constraint.terms)
      first_uses[variable(term.literal)] = std::min(first_use(term.literal), id);
    entries.push_back(std::make_unique<Entry>(Entry{std::move(constraint)}));
    if (!is_stale) enter(id);
  }

  void remove(Id id) {
    if (!entries[id]) return;
    is_stale |= id == conflict;
    for (const Term& term : entries[id]->constraint.terms)
      is_stale |= values[term.literal] > 0 && reasons[variable(term.literal)] == id;
    if (uint32_t place = entries[id]->place) clauses[place + ID] = 0, wasted += clauses[place + SIZE];
    is_stale |= wasted > MUCH && 2 * wasted > clauses.size();  // Starting again packs them.
    entries[id].reset();  // Watches and occurrences that name it go when they are next met.
  }

  // Whether propagation on the database and the assumed constraints reaches a conflict. If not,
  // `otherwise` is asked, while `values` holds all that was propagated.
  template <class Otherwise>
  bool refutes(const std::vector<const Constraint*>& assumed, Otherwise otherwise) {
    if (is_stale) start_again();
    if (conflict) return true;
    size_t forced = trail.size();
    bool refuted = propagates_to_conflict(assumed, latest_uncounted(), false);
    backtrack(forced);
    if (refuted) return true;
    count_all();
    if (conflict) return true;
    forced = trail.size();
    refuted = propagates_to_conflict(assumed, {}, true) || otherwise();
    backtrack(forced);
    return refuted;
  }

  bool refutes(const std::vector<const Constraint*>& assumed) {
    return refutes(assumed, [] { return false; });
  }

 private:
  static constexpr size_t LATEST = 6, MUCH = 1 << 18;

  struct Entry {
    Constraint constraint;
    uint32_t place = 0;               // in `clauses`, if it is one
    Integer slack = 0, heaviest = 0;  // otherwise
  };
  // Clauses lie side by side, since propagation mostly waits for memory. Each is its id, or 0 once
  // it is deleted; its size; and its literals, of which the first two are watched.
  static constexpr size_t ID = 0, SIZE = 1, LITERALS = 2;
  struct Watch {
    uint32_t place;
    Literal blocker;
  };
  struct Occurrence {
    Id id;
    uint32_t place;
  };

  std::vector<std::unique_ptr<Entry>> entries{1};
  std::vector<uint32_t> clauses{0};
  size_t wasted = 0;
  std::vector<std::vector<Watch>> watches;
  std::vector<std::vector<Occurrence>> occurrences;
  std::vector<Id> uncounted, first_uses, reasons;
  std::vector<Literal> trail;
  size_t watched = 0, counted = 0;  // how much of the trail each kind of constraint has seen
  Id conflict = 0;                  // a constraint that is false with nothing assumed
  bool is_stale = false;            // a constraint that forced something has been deleted

  void assign(Literal literal, Id reason) {
    values[literal] = 1, values[negated(literal)] = -1;
    reasons[variable(literal)] = reason;
    trail.push_back(literal);
  }

  void backtrack(size_t size) {
    for (; counted > size; counted--)
      for (auto [id, place] : occurrences[negated(trail[counted - 1])])
        if (Entry* entry = entries[id].get()) entry->slack += entry->constraint.terms[place].weight;
    for (; trail.size() > size; trail.pop_back())
      values[trail.back()] = values[negated(trail.back())] = 0;
    watched = std::min(watched, size);
  }

  void start_again() {
    counted = wasted = conflict = is_stale = 0;
    clauses.resize(1);
    backtrack(0);
    uncounted.clear();
    for (auto& list : watches) list.clear();
    for (auto& list : occurrences) list.clear();
    for (Id id = 1; id < entries.size(); id++)
      if (entries[id]) enter(id);
  }

  void enter(Id id) {
    Entry& entry = *entries[id];
    entry.place = 0;
    if (conflict || entry.constraint.degree <= 0) return;
    if (!is_clause(entry.constraint)) return uncounted.push_back(id);
    uint32_t size = entry.constraint.terms.size();
    if (clauses.size() + size > INT32_MAX) throw std::bad_alloc();
    entry.place = clauses.size();
    clauses.insert(clauses.end(), {id, size});
    for (const Term& term : entry.constraint.terms) clauses.push_back(term.literal);
    Literal* clause = clauses.data() + entry.place + LITERALS;
    auto is_open = [&](Literal literal) { return values[literal] >= 0; };
    size_t open = std::partition(clause, clause + size, is_open) - clause;
    if (size > 1)
      for (int i : {0, 1}) watches[clause[i]].push_back({entry.place, clause[1 - i]});
    if (open == 1 && !values[clause[0]]) assign(clause[0], id);
    if (size == 1 && open) reasons[variable(clause[0])] = id;  // the most lasting reason
    conflict = open ? propagate_clauses() : id;
  }

  std::vector<const Constraint*> latest_uncounted() {
    std::vector<const Constraint*> latest;
    size_t start = uncounted.size();
    while (start && latest.size() < LATEST)
      if (const Constraint* constraint = find(uncounted[--start])) latest.push_back(constraint);
    auto is_gone = [&](Id id) { return !entries[id]; };
    uncounted.erase(std::remove_if(uncounted.begin() + start, uncounted.end(), is_gone),
                    uncounted.end());
    return latest;
  }

  void count_all() {
    for (size_t i = 0; !(conflict = conflict ? conflict : propagate_all()); i++) {
      if (i == uncounted.size()) return uncounted.clear();
      Entry* entry = entries[uncounted[i]].get();
      if (!entry) continue;
      const auto& terms = entry->constraint.terms;
      for (uint32_t place = 0; place < terms.size(); place++) {
        occurrences[terms[place].literal].push_back({uncounted[i], place});
        if (terms[place].weight > entry->heaviest) entry->heaviest = terms[place].weight;
      }
      entry->slack = slack_of(entry->constraint, values);
      if (!force(entry->constraint, entry->slack, uncounted[i])) conflict = uncounted[i];
    }
  }

  // Assigns the literals that the constraint cannot spare. False if it is false already.
  bool force(const Constraint& constraint, const Integer& slack, Id reason) {
    if (slack < 0) return false;
    for (const Term& term : constraint.terms)
      if (!values[term.literal] && term.weight > slack) assign(term.literal, reason);
    return true;
  }

  bool propagates_to_conflict(const std::vector<const Constraint*>& assumed,
                              const std::vector<const Constraint*>& others, bool with_counters) {
    for (size_t seen = SIZE_MAX; seen != trail.size();) {
      seen = trail.size();
      for (const auto* list : {&assumed, &others})
        for (const Constraint* constraint : *list) {
          if (!force(*constraint, slack_of(*constraint, values), 0)) return true;
          if (with_counters ? propagate_all() : propagate_clauses()) return true;
        }
    }
    return false;
  }

  // These two return a false constraint, or 0.

  Id propagate_all() {
    Id found = 0;
    while (!found && !(found = propagate_clauses()) && counted < trail.size()) {
      auto& list = occurrences[negated(trail[counted++])];
      size_t kept = 0;
      for (auto [id, place] : list) {  // To its end, since backtracking undoes all of it.
        Entry* entry = entries[id].get();
        if (!entry) continue;
        list[kept++] = {id, place};
        entry->slack -= entry->constraint.terms[place].weight;
        if (!found && entry->slack < entry->heaviest && !force(entry->constraint, entry->slack, id))
          found = id;
      }
      list.resize(kept);
    }
    return found;
  }

  Id propagate_clauses() {
    Id found = 0;
    while (!found && watched < trail.size()) {
      Literal lost = negated(trail[watched++]);
      auto& list = watches[lost];
      size_t kept = 0;
      for (Watch watch : list) {
        if (found || values[watch.blocker] > 0) {
          list[kept++] = watch;
          continue;
        }
        Id id = clauses[watch.place + ID];
        if (!id) continue;
        Literal* clause = &clauses[watch.place + LITERALS];
        if (clause[0] == lost) std::swap(clause[0], clause[1]);
        watch.blocker = clause[0];
        if (values[clause[0]] <= 0 && move_watch(clause, watch)) continue;
        list[kept++] = watch;
        if (values[clause[0]] < 0) found = id;
        if (values[clause[0]] == 0) assign(clause[0], id);
      }
      list.resize(kept);
    }
    return found;
  }

  bool move_watch(Literal* clause, Watch watch) {
    for (size_t i = 2, size = clauses[watch.place + SIZE]; i < size; i++)
      if (values[clause[i]] >= 0) {
        std::swap(clause[1], clause[i]);
        watches[clause[1]].push_back(watch);
        return true;
      }
    return false;
  }
};
