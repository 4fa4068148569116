// Which bytes wave.hpp takes from each kind of argument. bytes_view.sh requires a warning on each line that
// ends in "warns", and on no other.
#include <array>
#include <cstdio>
#include <cstring>
#include <wave.hpp>

using namespace std::string_view_literals;

static int failures;

static void expect(int line, std::string_view wanted, wave::bytes_view got) {
    if (std::string_view(reinterpret_cast<const char *>(got.data()), got.size()) == wanted) return;
    std::fprintf(stderr, "%s:%d: failed: got %zu bytes\n", __FILE__, line, got.size());
    failures++;
}

// A read past `array` finds more text.
struct fenced {
    char array[4] = {'a', 'b', 'c', 'd'};
    char beyond[4] = "efg";
};

struct convertible {
    operator const char *() { return "text"; }
};

extern const char unknown_bound[];

static void literals() {
    expect(__LINE__, "", "");
    expect(__LINE__, "text", "text");
    expect(__LINE__, "text", {"text"});
    expect(__LINE__, "a\0b"sv, "a\0b");
    expect(__LINE__, "\0a\0"sv, "\0a\0");
    expect(__LINE__, "a", "a\0"); // It has the type and value of padded text.
    expect(__LINE__, "a\0"sv, "a\0"sv);
#ifdef __cpp_char8_t
    expect(__LINE__, "text\0"sv, u8"text"); // in C++20, warns
    expect(__LINE__, "text", u8"text"sv);
#else
    expect(__LINE__, "text", u8"text");
#endif
}

static void const_arrays() {
    constexpr char name[] = "x";
    const char padded[16] = "text";
    const char bytes[4] = {1, 0, 2, 3};
    const fenced full;
    expect(__LINE__, "x", name);
    expect(__LINE__, "text", padded);
    expect(__LINE__, "\1\0\2\3"sv, bytes);
    expect(__LINE__, "abcd", full.array);
}

static void buffers() {
    char text[64];
    char bytes[4] = {1, 0, 2, 3};
    fenced full;
    std::memset(text, '?', sizeof text);
    std::strcpy(text, "text");
    expect(__LINE__, "text", text);           // warns
    expect(__LINE__, "\1", bytes);            // warns
    expect(__LINE__, "abcd", full.array);     // warns
    expect(__LINE__, "abcd", fenced().array); // warns
    // The spellings that the warning names.
    expect(__LINE__, "text", std::string_view(text));
    expect(__LINE__, "\1\0\2\3"sv, {bytes, sizeof bytes});
}

static void pointers() {
    char text[] = "text\0more";
    char *pointer = text;
    const char *const_pointer = text;
    const char *null = nullptr;
    expect(__LINE__, "text", pointer);
    expect(__LINE__, "text", const_pointer);
    expect(__LINE__, "text", unknown_bound);
    expect(__LINE__, "text", wave::bytes_view(convertible()));
    expect(__LINE__, "", null);
    expect(__LINE__, "", nullptr);
    expect(__LINE__, "", NULL);
    expect(__LINE__, "", {nullptr, 0});
    expect(__LINE__, "", {});
}

static void containers() {
    unsigned char bytes[] = {1, 0, 2, 0};
    const signed char signed_bytes[] = {1, 0, 2, 0};
    wave::bytes_view view = bytes;
    expect(__LINE__, "\1\0\2\0"sv, bytes);
    expect(__LINE__, "\1\0\2\0"sv, signed_bytes);
    expect(__LINE__, "\1\0\2\0"sv, view);
    expect(__LINE__, "\1\0\2\0"sv, std::array<char, 4>{1, 0, 2, 0});
    expect(__LINE__, "\1\0\2\0"sv, std::string("\1\0\2\0", 4));
    expect(__LINE__, "\0"sv, std::vector<std::byte>(1));
}

const char unknown_bound[] = "text";

int main() {
    literals();
    const_arrays();
    buffers();
    pointers();
    containers();
    return failures != 0;
}
