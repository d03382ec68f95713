// check_veripb INSTANCE PROOF
//
// Prints `s VERIFIED` and the conclusion; or `c REASON` and then `s NOT VERIFIED`, `s UNSUPPORTED`
// or `s UNKNOWN`.

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <cstdio>

#include "proof.h"

namespace {

bool map_file(const char* path, std::string_view& text) {
  struct stat about;
  int file = open(path, O_RDONLY);
  if (file < 0 || fstat(file, &about)) return false;
  if (!about.st_size) return true;
  void* start = mmap(nullptr, about.st_size, PROT_READ, MAP_PRIVATE, file, 0);
  text = {static_cast<const char*>(start), size_t(about.st_size)};
  return start != MAP_FAILED;
}

int report(const char* status, const std::string& reason) {
  std::printf("c %s\ns %s\n", reason.c_str(), status);
  return 1;
}

int check(std::string_view instance, std::string_view text) {
  Proof proof(text);
  try {
    proof.read_instance(instance);
  } catch (const Invalid&) {
    return report("UNSUPPORTED", "an instance that is not linear OPB");
  }
  try {
    std::printf("s VERIFIED %s\n", proof.check().c_str());
    return 0;
  } catch (const Invalid& invalid) {
    std::string line = std::to_string(proof.line_number());
    return report("NOT VERIFIED", "line " + line + " of the proof is wrong: " + invalid.reason);
  } catch (const Unsupported& unsupported) {
    return report("UNSUPPORTED", unsupported.reason);
  }
}

}  // namespace

int main(int count, char** arguments) {
  std::string_view instance, proof;
  if (count != 3 || !map_file(arguments[1], instance) || !map_file(arguments[2], proof))
    return report("UNKNOWN", "the proof checker could not read its files");
  try {
    return check(instance, proof);
  } catch (const std::bad_alloc&) {
    return report("UNKNOWN", "the proof checker ran out of memory");
  }
}
