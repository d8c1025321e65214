import { expect, it } from '@jest/globals';
import { checkSymbols } from '../../test/check-symbols.js';

it('describes modules, clauses, macros and types, with their attributes', async () => {
  const outline = await checkSymbols(
    'elixir',
    `
    defmodule Shop.Cart do
      @moduledoc """
      Holds items.
      """
      @typedoc "A price."
      @type cents :: integer

      @doc ~S"""
      Adds up.
      """
      @spec total(list, keyword) :: cents
      def total(items, options \\\\ []) when is_list(items) do
        0
      end

      @deprecated "Use total/2"
      def sum, do: 0
      @doc false
      def step([]), do: 0
      def step([_ | rest]), do: step(rest)
      if true do
        defp empty?(cart), do: true
      end
      defmacro __using__(_) do
        quote do
          def injected, do: 1
        end
      end
      defmodule Line do
        @moduledoc false
        @callback price(term) :: cents
      end
    end
    defimpl String.Chars, for: Shop.Cart do
      def to_string(_), do: ""
    end
    `,
    [
      { name: 'Cart', qualifiedName: 'Shop.Cart', doc: 'Holds items.', signature: 'defmodule Shop.Cart' },
      { qualifiedName: 'Shop.Cart.cents', kind: 'type', doc: 'A price.' },
      {
        qualifiedName: 'Shop.Cart.total',
        signature: 'def total(items, options \\\\ []) when is_list(items)',
        doc: 'Adds up.',
        decorators: ['@spec total(list, keyword) :: cents'],
        startLine: 8,
        nameLine: 12,
        endLine: 14,
      },
      { name: 'sum', deprecated: 'Use total/2' },
      { name: 'step', visibility: 'internal' },
      { name: 'step', visibility: 'internal' },
      { name: 'empty?', visibility: 'private' },
      'macro Shop.Cart.__using__',
      { qualifiedName: 'Shop.Cart.Line', visibility: 'internal' },
      'function Shop.Cart.Line.price',
      'module String.Chars.Shop.Cart',
      'function String.Chars.Shop.Cart.to_string',
    ],
  );
  expect(outline.doc).toBe('Holds items.');
});
