// What hacklab asks for, given as `KEY=VALUE ... -- PROGRAM ARGUMENT ...`, and small helpers.
#pragma once
#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <string>
#include <vector>

// A copy of standard output that closes on exec, so that the run cannot write to it.
inline int report = STDOUT_FILENO;

inline void require(bool done, const std::string& what) {
    if (done) return;
    dprintf(report, "error=cannot %s (%s)\n", what.c_str(), strerror(errno));
    _exit(1);
}

inline double now() {
    timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

// The start of a file of /proc; empty if its process is gone.
inline std::string read_text(const std::string& path) {
    char buffer[4096];
    int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (file < 0) return "";
    ssize_t size = read(file, buffer, sizeof buffer);
    close(file);
    return std::string(buffer, size > 0 ? size : 0);
}

inline bool write_text(const char* path, const std::string& text) {
    int file = open(path, O_WRONLY | O_CLOEXEC);
    if (file < 0) return false;
    bool done = write(file, text.data(), text.size()) == ssize_t(text.size());
    close(file);
    return done;
}

struct Arguments {
    char** words;

    std::vector<char*> all(const char* key) const {
        std::vector<char*> values;
        size_t size = strlen(key);
        for (char** word = words; *word && strcmp(*word, "--"); word++)
            if (!strncmp(*word, key, size) && (*word)[size] == '=')
                values.push_back(*word + size + 1);
        return values;
    }

    char* text(const char* key) const {
        auto values = all(key);
        require(values.size() == 1, std::string("find the setting ") + key);
        return values[0];
    }

    double number(const char* key) const { return atof(text(key)); }

    char** command() const {
        char** word = words;
        while (*word && strcmp(*word++, "--")) {}
        require(*word, "find a program to run");
        return word;
    }
};

// Times are in seconds and sizes in bytes. Paths are absolute and hold no symbolic link.
struct Settings {
    Arguments given;
    pid_t parent = given.number("parent");
    int output_file = given.number("output_file"), errors_file = given.number("errors_file");
    double cpu = given.number("cpu"), grace = given.number("grace");
    double wall = given.number("wall"), longest_wall = given.number("longest_wall");
    double memory = given.number("memory"), disk = given.number("disk");
    double log = given.number("log"), output = given.number("output");
    double processes = given.number("processes");
    bool namespaces = given.number("namespaces"), landlock = given.number("landlock");
    const char* folder = given.text("folder");
    std::vector<char*> cores = given.all("core"), environment = given.all("env");
    std::vector<char*> readable = given.all("read"), turns = given.all("turn");
    std::vector<char*> links = given.all("link"), link_targets = given.all("link_target");
    char** command = given.command();
};

inline const char* const DEVICES[] = {"/dev/null", "/dev/zero", "/dev/random", "/dev/urandom"};
