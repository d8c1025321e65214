import type { Swap } from './small-edits.js';

/** Projects whose files lean on each other's declarations in many ways, with edits that suit the language. */
export const SAMPLES: Record<string, { source: string; swaps: Swap[] }> = {
  Python: {
    source: `
      # @file p/types.py
      __all__ = ["A", "f"]

      class A:
        def __init__(self, given): self.next = given
        def run(self): pass

      class B(A):
        def walk(self) -> A: pass

      def f(first, second): return second
      # @file p/__init__.py
      from .types import *
      # @file p/giver.py
      from p.types import A, B, f
      f(A(B(0)), B(0))
      # @file user.py
      from p import *
      import p.types
      f(1, 2).walk().next.run()
      p.types.B(0).last()
      g().run()
      B(0)
      # @file heir.py
      from p.types import B
      class C(B):
        def run(self): self.walk()
      # @file pyproject.toml
    `,
    swaps: [
      ['first, second', 'second, first'],
      ['second)', 'second: A)'],
      [') -> A:', '):'],
      ['__init__', 'start'],
      ['  def run', '  def last(self): pass\n  def run'],
    ],
  },
  TypeScript: {
    source: `
      // @file types.ts
      export class A { constructor() {} run() {} next = new B(); }

      export class B extends A { walk(): A { return this; } }

      export interface Holder<T> { next: T }

      export function f(a: A): A;
      export function f(a: A, b: B): B;
      export function f() {}

      export function each(visit: (item: A) => void) {}

      export function open<T>(holder: Holder<T>): T {}

      export const tools = { run() {} };
      // @file index.ts
      export * from './types';
      // @file user.ts
      import { A, B, f } from './index';
      f(new A(), new B()).walk().next.run();
      // @file visitor.ts
      import { each, tools } from './types';
      each((item) => item.walk(), (other) => other.run());
      tools.run();
      // @file opener.ts
      import { open, A } from './types';
      open({ next: new A(), last: 1 }).run();
      // @file package.json
      { "name": "shop", "main": "index.js" }
    `,
    swaps: [
      ['export class', 'class'],
      ['b: B', 'b: B, c: B'],
      ['a: A)', 'a: A, b?: B)'],
      ['(visit:', '(...visit:'],
      ['constructor', 'start'],
      ['{ run() {} }', '{}'],
    ],
  },
  Go: {
    source: `
      // @file types.go
      package p

      type A struct{ next *B }

      type B struct{ A }

      func f() *A { return nil }
      // @file methods.go
      package p

      func (a *A) run() {}

      func (b *B) walk(n int) *A { return nil }
      // @file other.go
      //go:build windows

      package p

      func f() *B { return nil }
      // @file shapes.go
      package p

      type Runner interface{ run() }

      type Both interface{ Runner }
      // @file user.go
      package p
      func use(r Runner) { f().next.walk(1).run(); r.run() }
      // @file heir.go
      package p
      type C struct{ B }
    `,
    swaps: [
      ['run()', 'run(n int)'],
      ['windows', 'linux'],
      ['package p', 'package main'],
      ['interface{ Runner }', 'struct{ Runner }'],
      ['func (a *A)', 'func (a *A) last() {}\nfunc (a *A)'],
    ],
  },
  'Java and Kotlin': {
    source: `
      // @file p/A.java
      package p;
      public class A { public A() {} public A(B b) {} public B next; public void run() {} public static A f(int n) {} public static B f(A a) {} }
      // @file p/B.java
      package p;
      public class B extends A { public void walk(Task task) {} }
      // @file p/Task.java
      package p;
      public interface Task { void run(A a); }
      // @file q/User.java
      package q;
      import p.*;
      class User extends B { public void run() { A.f(new A(next)).walk((a) -> a.next.run()); } }
      // @file more.kt
      package r
      import p.*

      fun A.last() = next

      fun B.g() {}
      // @file maker.kt
      package s
      import r.last
      import p.A
      fun make() = A().last()
      // @file user.kt
      package s
      import r.*
      fun main() { make().g(); make().run() }
    `,
    swaps: [
      ['public void', 'private void'],
      ['A a)', 'A a, A b)'],
      ['int n', 'A... all'],
      ['void run(A a);', 'void first(B b); void run(A a);'],
      ['package r', 'package s'],
      ['package p', 'package q'],
    ],
  },
  'C#': {
    source: `
      // @file a.cs
      namespace P;
      partial class A { public B next; public A(int n) {} }
      // @file more.cs
      namespace P;
      partial class A : Base { public void run() {} }
      // @file b.cs
      namespace P;
      class Base { public void f() {} } class B { public void walk() {} }
      // @file extensions.cs
      namespace Q;
      static class More { public static P.B last(this P.A self) {} }
      // @file maker.cs
      using Q;
      namespace P;
      class Maker { public static dynamic made = new A(1).last(); }
      // @file user.cs
      using P; using Q;
      class User { void Go(A a) { new A(1).next.walk(); a.run(); a.f(); a.last().walk(); Maker.made.walk(); } }
    `,
    swaps: [
      ['partial class', 'class'],
      ['namespace P', 'namespace Q'],
      ['using Q', 'using R'],
      ['run()', 'run(int n)'],
      ['A : Base', 'A : B'],
    ],
  },
  Swift: {
    source: `
      // @file types.swift
      class A { let next = B() }

      class B { func walk(to place: Int) {} }

      protocol Runner { func run() }
      // @file extensions.swift
      extension A: Runner { init(n: Int) {} }

      extension Runner { func last() -> B {} }

      extension B { func walk(from place: Int) -> A {} }
      // @file user.swift
      func main() { A(n: 1).last().walk(from: 1).next.walk(to: 2) }
      // @file heir.swift
      class C: A { func run() {} }
    `,
    swaps: [
      ['to place', 'from place'],
      ['A: Runner', 'A '],
      ['extension B', 'private extension B'],
      ['init(n: Int)', 'func start()'],
    ],
  },
  Rust: {
    source: `
      // @file src/lib.rs
      pub mod types; mod methods; mod user;

      pub use types::*;
      // @file src/types.rs
      pub struct A { pub next: B }

      pub struct B;

      pub trait Runner { fn run(&self) {} }

      pub fn f() -> A {}
      // @file src/methods.rs
      use crate::*;

      impl Runner for A {}

      impl B { pub fn walk(&self) -> A {} }
      // @file src/user.rs
      use crate::*;
      fn main() { f().next.walk().run(); f().last(); }
      // @file Cargo.toml
      [package]
      name = "shop"
    `,
    swaps: [
      ['pub fn', 'fn'],
      ['for A {}', 'for A { fn last(&self) {} }'],
    ],
  },
  'C++': {
    source: `
      // @file types.hpp
      struct B;

      struct A { void run(int n); B* next; };

      struct B : A { A* walk(); };

      A* f();
      // @file all.hpp
      #include "types.hpp"
      // @file types.cc
      #include "types.hpp"

      void A::run(int n) {}

      A* B::walk() {}

      A* f() {}
      // @file user.cc
      #include "all.hpp"
      void use() { f()->next->walk()->run(1); }
    `,
    swaps: [
      ['int n', 'int n, int m'],
      ['A* f', 'static A* f'],
      ['"types.hpp"', '"other.hpp"'],
    ],
  },
  PHP: {
    source: `
      // @file a.php
      <?php namespace Shop;
      class A { function __construct() { $this->next = new B(); } function run() {} }

      function f(): A {}
      // @file b.php
      <?php namespace Shop;
      class B extends A { function walk() { return f(); } }
      // @file user.php
      <?php
      \\Shop\\f()->next->walk()->run(); (new \\Shop\\B())->run();
    `,
    swaps: [
      ['Shop', 'Store'],
      ['__construct', 'start'],
    ],
  },
  Ruby: {
    source: `
      # @file lib/shop.rb
      module Shop
        class A; def initialize; @next = B.new; end; attr_reader :next; end
      end
      # @file lib/shop/a.rb
      module Shop
        class A; include Tools; def run; end; end
      end
      # @file lib/shop/b.rb
      class Shop::B < Shop::A; extend Shop::Tools; def walk = A.new; end
      # @file lib/shop/tools.rb
      module Shop; module Tools; def f; end; end; end
      # @file user.rb
      Shop::A.new.next.walk.run
      Shop::A.new.f
      Shop::B.f
      # @file shop.gemspec
    `,
    swaps: [
      ['Shop', 'Store'],
      ['include', 'extend'],
      ['def run', 'def self.run'],
      ['initialize', 'start'],
    ],
  },
};
