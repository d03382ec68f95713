// Copies a run's output to a file. Of a flood it keeps the start, the answer lines and the end.
#pragma once
#include <algorithm>
#include <cctype>
#include <string_view>

#include "settings.h"

class Stream {
public:
    int source;  // -1 once it is closed
    size_t size = 0, answer_size = 0;
    bool cut = false;
    bool news = false;  // set when an `o` or `s` line is complete

    Stream(int source, int file, size_t log_limit, bool has_answers)
        : source(source), file(file), log_left(log_limit), has_answers(has_answers) {}

    // False if there was nothing to read.
    bool pump() {
        static char buffer[1 << 16];
        ssize_t count = source < 0 ? -1 : read(source, buffer, sizeof buffer);
        if (count == 0) close(source), source = -1;
        if (count <= 0) return false;
        for (std::string_view rest(buffer, count); !rest.empty();) {
            size_t length = std::min(rest.find('\n'), rest.size() - 1) + 1;
            take(rest.substr(0, length));
            rest.remove_prefix(length);
        }
        flush();
        return true;
    }

    void finish() {
        while (pump()) {}
        if (!start.empty()) route(start);
        // An unfinished answer line must stay last and unfinished, or it would read as whole.
        if (cut && at_line_start) {
            trim_dropped();
            if (!dropped_whole) dropped.erase(0, dropped.find('\n'));
            keep(dropped_whole ? "c output cut by hacklab\n" : "c output cut by hacklab");
            keep(dropped.empty() ? "\n" : dropped);
        }
        flush();
    }

private:
    static constexpr size_t LAST_BYTES = 1 << 14;
    int file;
    size_t log_left;
    bool has_answers, at_line_start = true, dropped_whole = true;
    char kind = 0;  // of the current line: s, v, o, c for any other, 0 while not known
    std::string start, kept, dropped;

    // `piece` is a line or a part of one. Its first two bytes tell a line's kind.
    void take(std::string_view piece) {
        bool ends_line = piece.back() == '\n';
        if (kind) route(piece);
        else {
            start += piece;
            if (start.size() < 2 && !ends_line) return;
            bool answers = has_answers && memchr("svo", start[0], 3) && isspace(start[1] & 0xff);
            kind = answers ? start[0] : 'c';
            route(start);
            start.clear();
        }
        if (!ends_line) return;
        news |= kind == 'o' || kind == 's';
        kind = 0;
    }

    void route(std::string_view piece) {
        if (kind && kind != 'c') {
            answer_size += piece.size();
            keep(piece);
        } else if (!cut && piece.size() <= log_left) {
            log_left -= piece.size();
            keep(piece);
        } else {
            if (!at_line_start) keep("\n"), dropped_whole = false;
            cut = true;
            dropped += piece;
            if (dropped.size() > 4 * LAST_BYTES) trim_dropped();
        }
    }

    void trim_dropped() {
        if (dropped.size() <= LAST_BYTES) return;
        dropped.erase(0, dropped.size() - LAST_BYTES);
        dropped_whole = false;
    }

    void keep(std::string_view piece) {
        kept += piece;
        if (!piece.empty()) at_line_start = piece.back() == '\n';
    }

    void flush() {
        for (std::string_view rest = kept; !rest.empty();) {
            ssize_t count = write(file, rest.data(), rest.size());
            require(count > 0, "save the run's output");
            rest.remove_prefix(count);
        }
        size += kept.size();
        kept.clear();
    }
};
