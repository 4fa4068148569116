// Verifies a small file that `wave-sign sign` signed. It takes the same arguments as ../c/verify_file.c.
#include <fstream>
#include <iostream>
#include <iterator>
#include <stdexcept>
#include <string>

#include <wave.hpp>

static std::string read_all(std::istream &stream) { return {std::istreambuf_iterator<char>(stream), {}}; }

static std::string read_file(const std::string &path) {
    std::ifstream file(path, std::ios::binary);
    if (!file) throw std::runtime_error(path + ": cannot be opened");
    return read_all(file);
}

int main(int argc, char **argv) try {
    if (argc != 3) throw std::runtime_error("usage: verify_file RAW_PUBLIC_KEY SIGNATURE <FILE");
    const wave::public_key key(wave::parameter_set("wave822fdh"), read_file(argv[1]));
    const bool good = key.verify(read_file(argv[2]), read_all(std::cin));
    std::cerr << (good ? "good signature\n" : "the signature does not verify\n");
    return good ? 0 : 1;
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 2;
}
