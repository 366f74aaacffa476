#include "imports.h"

// Imports are rewritten on ELF systems only. On macOS each import already names its library.
#ifdef __APPLE__

void RebindImports(const void*, std::initializer_list<Import>) {}

#else

#include <dlfcn.h>
#include <link.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstring>

// This header also unversions dlsym for a prebuild.
#include "shared_object.h"

namespace {

const void* Find(std::initializer_list<Import> replacements, const char* name) {
  for (const Import& import : replacements) {
    if (strcmp(import.name, name) == 0) return import.address;
  }
  return nullptr;
}

// Writes one import slot. If `sealed`, its page is read-only (RELRO), and is made so again.
void Store(uintptr_t slot, uintptr_t value, bool sealed) {
  const uintptr_t size = getpagesize();
  void* page = reinterpret_cast<void*>(slot & -size);
  if (sealed && mprotect(page, size, PROT_READ | PROT_WRITE) != 0) return;
  *reinterpret_cast<uintptr_t*>(slot) = value;
  if (sealed) mprotect(page, size, PROT_READ);
}

struct Object {
  uintptr_t inside;
  uintptr_t base = 0, sealed_from = 0, sealed_to = 0;
  const ElfW(Dyn) * dynamic = nullptr;

  uintptr_t Entry(int tag) const {
    const ElfW(Dyn)* entry = dynamic;
    while (entry->d_tag != DT_NULL && entry->d_tag != tag) entry++;
    return entry->d_tag == tag ? entry->d_un.d_val : 0;
  }

  // glibc has already added the base address to a table's entry, and musl has not.
  const char* Table(int tag) const {
    const uintptr_t address = Entry(tag);
    return reinterpret_cast<const char*>(address < base ? address + base : address);
  }
};

int Describe(dl_phdr_info* info, size_t, void* wanted) {
  Object object = {static_cast<Object*>(wanted)->inside, info->dlpi_addr};
  const uintptr_t page = getpagesize();
  bool holds = false;
  for (auto* part = info->dlpi_phdr; part != info->dlpi_phdr + info->dlpi_phnum; part++) {
    const uintptr_t start = object.base + part->p_vaddr, end = start + part->p_memsz;
    if (part->p_type == PT_LOAD) holds |= object.inside >= start && object.inside < end;
    if (part->p_type == PT_DYNAMIC) object.dynamic = reinterpret_cast<const ElfW(Dyn)*>(start);
    if (part->p_type != PT_GNU_RELRO) continue;
    object.sealed_from = start & -page;
    object.sealed_to = end & -page;
  }
  if (holds) *static_cast<Object*>(wanted) = object;
  return holds;
}

void Rebind(const Object& object, int table, int size, bool has_addends,
            std::initializer_list<Import> replacements) {
  auto* symbols = reinterpret_cast<const ElfW(Sym)*>(object.Table(DT_SYMTAB));
  const char* names = object.Table(DT_STRTAB);
  const char* next = object.Table(table);
  const size_t step = has_addends ? sizeof(ElfW(Rela)) : sizeof(ElfW(Rel));
  for (const char* end = next + object.Entry(size); next < end; next += step) {
    auto* relocation = reinterpret_cast<const ElfW(Rel)*>(next);
    const size_t number = relocation->r_info >> (sizeof(void*) == 8 ? 32 : 8);
    if (number == 0) continue;
    const char* name = names + symbols[number].st_name;
    const uintptr_t slot = object.base + relocation->r_offset;
    const void* present = *reinterpret_cast<void**>(slot);
    const bool own = symbols[number].st_shndx != SHN_UNDEF;
    const void* wanted = own ? reinterpret_cast<void*>(object.base + symbols[number].st_value)
                             : Find(replacements, name);
    if (!wanted || present == wanted) continue;
    // Outside the PLT, a slot may hold an address within the symbol, or an offset.
    if (own && table != DT_JMPREL && present != dlsym(RTLD_DEFAULT, name)) continue;
    Store(slot, reinterpret_cast<uintptr_t>(wanted),
          slot >= object.sealed_from && slot < object.sealed_to);
  }
}

}  // namespace

void RebindImports(const void* inside, std::initializer_list<Import> replacements) {
  Object object = {reinterpret_cast<uintptr_t>(inside)};
  if (!dl_iterate_phdr(Describe, &object) || !object.dynamic) return;
  Rebind(object, DT_RELA, DT_RELASZ, true, replacements);
  Rebind(object, DT_REL, DT_RELSZ, false, replacements);
  Rebind(object, DT_JMPREL, DT_PLTRELSZ, object.Entry(DT_PLTREL) == DT_RELA, replacements);
}

#endif
