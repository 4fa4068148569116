// Wave for C++17: keys that own their data, wiped secrets, and errors as exceptions. Link with -lwave.
//
//     auto [secret, pub] = wave::generate(wave::parameter_set("wave822fdh"));
//     std::vector<std::uint8_t> signature = secret.sign("hello");
//     bool genuine = pub.verify(signature, "hello");
//
// Both kinds of key are prepared for many calls, and many threads may share one. They move, but do not copy.
#ifndef WAVE_HPP
#define WAVE_HPP

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "wave.h"

namespace wave {

// A failure of the library, with its WAVE_ERR_ code.
class error : public std::runtime_error {
public:
    explicit error(int code) : std::runtime_error(wave_strerror(code)), code_(code) {}
    int code() const noexcept { return code_; }

private:
    int code_;
};

// Borrowed bytes:
//
//     {pointer, size}, or a container    all of them; an array of unsigned char is a container
//     a pointer to char                  a C string; a null pointer is an empty one
//     "a literal"                        its characters, inner NULs too; if the last is a NUL, write "a\0"sv
//
// Any other array of char may hold either text or bytes. The constructors say how each is read.
class bytes_view {
public:
    bytes_view() noexcept = default;
    bytes_view(const void *data, std::size_t size) noexcept
        : data_(static_cast<const std::uint8_t *>(data)), size_(size) {}

    template <class Bytes, class = std::enable_if_t<sizeof(*std::data(std::declval<const Bytes &>())) == 1 &&
                                                    !std::is_convertible_v<const Bytes &, const char *>>>
    bytes_view(const Bytes &bytes) noexcept : bytes_view(std::data(bytes), std::size(bytes)) {}

    // Without `volatile`, an array of known size would prefer this constructor to those below.
    bytes_view(const volatile char *text) noexcept
        : bytes_view(std::string_view(text ? const_cast<const char *>(text) : "")) {}

    // A literal, or any other const array, since C++ cannot tell them apart: all but a final NUL. Text that
    // only NULs follow, as in `const char name[16] = "x"`, is that text. No two arrays of one size read alike.
    template <std::size_t N> bytes_view(const char (&array)[N]) noexcept : bytes_view(c_string(array, N)) {
        bool is_padded_text = std::string_view(array, N).find_first_not_of('\0', size_) >= N;
        if (!is_padded_text) size_ = array[N - 1] == '\0' ? N - 1 : N;
    }

    // A buffer: up to its first NUL, or all of it if it has none. What follows the text may be uninitialized.
    template <class Buffer, std::size_t N = std::extent_v<std::remove_reference_t<Buffer>>,
              std::enable_if_t<std::is_same_v<std::remove_reference_t<Buffer>, char[N]>, int> = 0>
    [[deprecated("a char buffer is read only up to its first NUL: "
                 "write {buffer, size} for bytes, or std::string_view(buffer) for a C string")]]
    bytes_view(Buffer &&buffer) noexcept : bytes_view(c_string(buffer, N)) {}

#ifdef __cpp_char8_t
    template <std::size_t N>
    [[deprecated("a u8 literal is read with its final NUL in C++20, and without it in C++17: "
                 "write {array, size} for bytes, or std::u8string_view(array) for text")]]
    bytes_view(const char8_t (&array)[N]) noexcept : bytes_view(array, N) {}
#endif

    const std::uint8_t *data() const noexcept { return data_; }
    std::size_t size() const noexcept { return size_; }
    const std::uint8_t *begin() const noexcept { return data_; }
    const std::uint8_t *end() const noexcept { return data_ + size_; }

private:
    static std::string_view c_string(const char *array, std::size_t size) noexcept {
        const char *nul = std::char_traits<char>::find(array, size, '\0');
        return {array, nul ? static_cast<std::size_t>(nul - array) : size};
    }

    const std::uint8_t *data_ = nullptr;
    std::size_t size_ = 0;
};

class parameter_set {
public:
    // Takes any name that wave_set_by_name does. Throws std::invalid_argument for another.
    explicit parameter_set(const std::string &name) : set_(wave_set_by_name(name.c_str())) {
        if (!set_ || name.find('\0') != std::string::npos)
            throw std::invalid_argument("unknown Wave parameter set: " + name);
    }

    std::string_view name() const noexcept { return wave_set_name(set_); }
    std::size_t public_key_bytes() const noexcept { return wave_public_key_bytes(set_); }
    std::size_t secret_key_bytes() const noexcept { return wave_secret_key_bytes(set_); }
    std::size_t signature_bytes() const noexcept { return wave_signature_bytes(set_); }
    const wave_set *get() const noexcept { return set_; }

private:
    const wave_set *set_;
};

// Not part of the interface.
namespace detail {

inline void check(int code) {
    if (code != WAVE_OK) throw error(code);
}

struct deleter {
    void operator()(wave_signer *signer) const noexcept { wave_signer_free(signer); }
    void operator()(wave_verifier *verifier) const noexcept { wave_verifier_free(verifier); }
};

template <class T> struct wiping_allocator {
    using value_type = T;
    wiping_allocator() noexcept = default;
    template <class U> wiping_allocator(const wiping_allocator<U> &) noexcept {}
    T *allocate(std::size_t count) { return std::allocator<T>().allocate(count); }
    void deallocate(T *items, std::size_t count) noexcept {
        volatile unsigned char *bytes = reinterpret_cast<unsigned char *>(items);
        for (std::size_t i = 0; i < count * sizeof(T); i++) bytes[i] = 0;
        std::allocator<T>().deallocate(items, count);
    }
    friend bool operator==(wiping_allocator, wiping_allocator) noexcept { return true; }
    friend bool operator!=(wiping_allocator, wiping_allocator) noexcept { return false; }
};

} // namespace detail

// Bytes that are wiped when they are freed. Read a secret key into these.
using secret_bytes = std::vector<std::uint8_t, detail::wiping_allocator<std::uint8_t>>;

class public_key {
public:
    public_key(parameter_set set, bytes_view bytes) : set_(set) {
        wave_verifier *verifier;
        detail::check(wave_verifier_new(&verifier, set.get(), bytes.data(), bytes.size()));
        verifier_.reset(verifier);
        bytes_.assign(bytes.begin(), bytes.end());
    }

    // False if the signature is malformed or does not verify. Any other failure throws.
    [[nodiscard]] bool verify(bytes_view signature, bytes_view message, bytes_view context = {}) const {
        int code = wave_verifier_verify(verifier_.get(), signature.data(), signature.size(), message.data(),
                                        message.size(), context.data(), context.size());
        if (code != WAVE_ERR_SIGNATURE) detail::check(code);
        return code == WAVE_OK;
    }

    parameter_set set() const noexcept { return set_; }
    bytes_view bytes() const noexcept { return bytes_; }

private:
    parameter_set set_;
    std::vector<std::uint8_t> bytes_;
    std::unique_ptr<wave_verifier, detail::deleter> verifier_;
};

class secret_key {
public:
    secret_key(parameter_set set, bytes_view bytes) : set_(set) {
        wave_signer *signer;
        detail::check(wave_signer_new(&signer, set.get(), bytes.data(), bytes.size()));
        signer_.reset(signer);
        bytes_.assign(bytes.begin(), bytes.end());
    }

    // A null generator means the operating system. Another must not throw.
    [[nodiscard]] std::vector<std::uint8_t> sign(bytes_view message, bytes_view context = {},
                                                 const wave_rng *rng = nullptr) const {
        std::vector<std::uint8_t> signature(set_.signature_bytes());
        std::size_t size = signature.size();
        detail::check(wave_signer_sign(signer_.get(), signature.data(), &size, message.data(), message.size(),
                                       context.data(), context.size(), rng));
        signature.resize(size);
        return signature;
    }

    // It costs about as much as a new key pair.
    [[nodiscard]] public_key to_public_key() const {
        std::vector<std::uint8_t> pk(set_.public_key_bytes());
        detail::check(wave_public_key(set_.get(), pk.data(), pk.size(), bytes_.data(), bytes_.size()));
        return {set_, pk};
    }

    parameter_set set() const noexcept { return set_; }
    // Any copy is the caller's to wipe.
    bytes_view bytes() const noexcept { return bytes_; }

private:
    parameter_set set_;
    secret_bytes bytes_;
    std::unique_ptr<wave_signer, detail::deleter> signer_;
};

struct key_pair {
    secret_key secret;
    public_key pub;
};

[[nodiscard]] inline key_pair generate(parameter_set set, const wave_rng *rng = nullptr) {
    std::vector<std::uint8_t> pk(set.public_key_bytes());
    secret_bytes sk(set.secret_key_bytes());
    detail::check(wave_keypair(set.get(), pk.data(), pk.size(), sk.data(), sk.size(), rng));
    return {{set, sk}, {set, pk}};
}

} // namespace wave

#endif
