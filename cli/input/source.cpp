#include "input/source.hpp"

#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <new>

#include "sennit/error.hpp"

namespace sennit::cli {
namespace {

class GzipSource final : public Source {
 public:
  GzipSource(std::unique_ptr<Lookahead> archive, std::string name)
      : archive_(std::move(archive)), name_(std::move(name)) {
    if (inflateInit2(&stream_, kGzipWindowBits) != Z_OK) throw std::bad_alloc();
  }
  ~GzipSource() override { inflateEnd(&stream_); }

  std::size_t read(char* to, std::size_t capacity) override {
    const auto room = static_cast<uInt>(std::min<std::size_t>(capacity, 1U << 30));
    stream_.next_out = reinterpret_cast<Bytef*>(to);
    stream_.avail_out = room;
    while (true) {
      if (!in_member_ && !start_member()) return 0;
      const std::string_view input = archive_->bytes();
      stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(input.data()));
      stream_.avail_in = static_cast<uInt>(input.size());
      const int status = inflate(&stream_, Z_NO_FLUSH);
      archive_->take(input.size() - stream_.avail_in);
      in_member_ = status != Z_STREAM_END;
      if (stream_.avail_out < room)
        return room - stream_.avail_out;  // zlib repeats an error when next called.
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status == Z_DATA_ERROR) throw FormatError(name_ + ": the gzip data is damaged: " + stream_.msg);
      if (in_member_ && !archive_->fetch()) throw FormatError(name_ + ": the gzip data is cut off");
    }
  }

 private:
  /// Members may be padded with zeros, as on tape.
  bool start_member() {
    while (archive_->starts_with({"\0", 1})) archive_->take(1);
    in_member_ = !archive_->bytes().empty();
    inflateReset(&stream_);
    return in_member_;
  }

  std::unique_ptr<Lookahead> archive_;
  std::string name_;
  z_stream stream_ = {};
  bool in_member_ = false;
};

class ZstdSource final : public Source {
 public:
  ZstdSource(std::unique_ptr<Lookahead> archive, std::string name)
      : archive_(std::move(archive)), name_(std::move(name)) {
    if (!context_) throw std::bad_alloc();
    // Large public dumps are made with `zstd --long=31`.
    ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }

  std::size_t read(char* to, std::size_t capacity) override {
    ZSTD_outBuffer output = {to, capacity, 0};
    while (true) {
      if (!in_frame_ && archive_->bytes().empty() && !archive_->fetch()) return 0;
      ZSTD_inBuffer input = {archive_->bytes().data(), archive_->bytes().size(), 0};
      const std::size_t status = ZSTD_decompressStream(context_.get(), &output, &input);
      if (ZSTD_isError(status) != 0) {
        throw FormatError(name_ + ": the zstd data is damaged: " + ZSTD_getErrorName(status));
      }
      archive_->take(input.pos);
      in_frame_ = status != 0;
      if (output.pos > 0) return output.pos;
      if (in_frame_ && archive_->bytes().empty() && !archive_->fetch()) {
        throw FormatError(name_ + ": the zstd data is cut off");
      }
    }
  }

 private:
  std::unique_ptr<Lookahead> archive_;
  std::string name_;
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  bool in_frame_ = false;
};

}  // namespace

std::size_t Lookahead::read(char* to, std::size_t capacity) {
  if (bytes().empty()) return ended_ ? 0 : source_->read(to, capacity);
  const std::size_t count = bytes().copy(to, capacity);
  take(count);
  return count;
}

bool Lookahead::fetch(std::size_t limit) {
  if (ended_) return false;
  buffer_.erase(0, start_);
  start_ = 0;
  const std::size_t kept = buffer_.size();
  buffer_.resize(kept + limit);
  buffer_.resize(kept + source_->read(buffer_.data() + kept, limit));
  ended_ = buffer_.size() == kept;
  return !ended_;
}

bool Lookahead::starts_with(std::string_view prefix) {
  constexpr std::size_t kPage = 4096;
  while (bytes().size() < prefix.size() && prefix.starts_with(bytes()) && fetch(kPage)) {
  }
  return bytes().starts_with(prefix);
}

std::unique_ptr<Source> gzip_source(std::unique_ptr<Lookahead> archive, std::string name) {
  return std::make_unique<GzipSource>(std::move(archive), std::move(name));
}

std::unique_ptr<Source> zstd_source(std::unique_ptr<Lookahead> archive, std::string name) {
  return std::make_unique<ZstdSource>(std::move(archive), std::move(name));
}

}  // namespace sennit::cli
